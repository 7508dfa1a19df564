// Plans one mix among all that is planned already: the ways of its two droplets, their merge, the
// moves and the split. It takes the earliest merge that it finds.
//
// The split is chosen first, near to whatever its halves must meet next. The merge and the two ways
// are then traced back from it, so a droplet travels while it mixes and a chain loses no frame.
#include <algorithm>
#include <cmath>

#include "netlist/boards/planner.h"

namespace netlist::boards {
namespace {

/// Splits that are tried for one frame of merging, and in all before a mix is given up.
constexpr std::size_t tries_in_a_frame = 4;
constexpr int most_tries = 160;
/// Ways to one split that are drawn, of which the one with the lowest tolls is tried.
constexpr int drawn_ways = 6;

// What a place for a half costs, in moves.
/// For each frame by which it would put off the mix that takes it.
constexpr double delay_cost = 4;
/// For each move to where its partner is, or will come from. Near droplets get in fewer ways.
constexpr double partner_pull = 0.25;
/// Of the cell's obstruction. A half mostly moves on at once.
constexpr double obstruction_share = 0.15;
/// The most that chance adds.
constexpr double split_noise = 2;

struct Split {
  double cost = 0;
  Electrode centre;
  /// To the first half.
  int heading = 0;
};

/// Where a half's partner is or will come from, and the frame from which it can move.
struct Meeting {
  std::vector<Electrode> places;
  std::optional<int> ready;
  /// Of the partner, if it has yet to be dispensed.
  Tolls tolls = {};
};

class MixPlanner {
 public:
  MixPlanner(const Assay& assay, const Strategy& strategy, const Assay::Mix& mix, Fleet& fleet,
             mixgraph::Random& random)
      : assay_(assay), strategy_(strategy), mix_(mix), fleet_(fleet), random_(random) {}

  std::optional<int> run(int earliest, int latest) {
    const Fleet::Mark before = fleet_.mark();
    for (const std::size_t side : {0, 1}) {
      if (assay_.droplets[mix_.inputs[side]].fluid) continue;
      own_.push_back(*(starts_[side] = fleet_.lift(mix_.inputs[side])));
      earliest = std::max(earliest, starts_[side]->frame + 1);
    }
    for (const std::size_t side : {0, 1}) meetings_[side] = meeting_of(mix_.halves[side], earliest);
    first_dispensed_ = earliest - assay_.diameter() - random_.below(assay_.level_frames());
    for (const std::size_t side : {0, 1}) {
      shunned_[side] =
          fleet_.shunned(mix_.inputs[side],
                         starts_[side] ? starts_[side]->frame : first_dispensed_ - dispense_frames);
    }
    shunned_[2] = fleet_.shunned(assay_.liquid_of(mix_), earliest);
    find_tolls(earliest);
    Fronts around = {wavefront(0, Idle::stay), wavefront(1, Idle::stay)};
    Fronts through = {wavefront(0, Idle::give_way), wavefront(1, Idle::give_way)};
    latest = std::min(latest, std::max(earliest, fleet_.traffic.horizon()) +
                                  2 * (assay_.diameter() + dispense_frames));
    for (int merge = earliest; merge <= latest && tries_ < most_tries; ++merge) {
      if (try_frame(merge, Idle::stay, around) || try_frame(merge, Idle::give_way, through)) {
        return merge;
      }
    }
    fleet_.undo(before);
    return std::nullopt;
  }

 private:
  using Fronts = std::array<Wavefront, 2>;

  [[nodiscard]] Wavefront wavefront(std::size_t side, Idle idle) const {
    const Passage passage = {fleet_.traffic, idle, shunned_[side]};
    if (starts_[side]) return {passage, *starts_[side]};
    return fleet_.dispensed(*assay_.droplets[mix_.inputs[side]].fluid, first_dispensed_, passage);
  }

  [[nodiscard]] Passage mixed_passage(Idle idle) const {
    return {fleet_.traffic, idle, shunned_[2]};
  }

  /// The mix's ways start on any cell, at what it costs both droplets to come there.
  void find_tolls(int merge) {
    if (assay_.carry_over == 0) return;
    for (const std::size_t side : {0, 1}) {
      const std::size_t input = mix_.inputs[side];
      const std::optional<Visit>& start = starts_[side];
      tolls_[side] =
          fleet_.tolls(input, std::max(start ? start->frame : 0, merge - assay_.diameter() / 2),
                       start ? std::span(&start->cell, 1)
                             : std::span(fleet_.mouths(assay_.droplets[input].fluid)));
    }
    tolls_[2] = fleet_.tolls(assay_.liquid_of(mix_), merge, {});
    assay_.sound.for_each([&](Electrode cell) { tolls_[2][cell].total = merge_toll(cell); });
    tolls_[2].spread(assay_.sound);
  }

  [[nodiscard]] double merge_toll(Electrode cell) const {
    return tolls_[0][cell].total + tolls_[1][cell].total;
  }

  std::vector<Electrode> way_to_split(const MixingFront& mixing, Electrode centre) {
    if (tolls_[2].is_empty()) return mixing.way_to(centre, {}, random_);
    std::pair<double, std::vector<Electrode>> best;
    for (int draw = 0; draw < drawn_ways; ++draw) {
      std::vector<Electrode> cells = mixing.way_to(centre, tolls_[2], random_);
      double toll = merge_toll(cells[0]);
      CellSet covered(assay_.board.rows);
      for (const Electrode cell : cells) covered.add(cell);
      covered.for_each([&](Electrode cell) { toll += tolls_[2][cell].entry; });
      if (draw == 0 || toll < best.first) best = {toll, std::move(cells)};
      fleet_.traffic.work += assay_.board.mix_moves / 8;
    }
    return best.second;
  }

  [[nodiscard]] Meeting meeting_of(std::size_t half, int merge) const {
    const std::optional<std::size_t> taker = assay_.droplets[half].taker;
    if (!taker) return {};
    const auto [one, other] = assay_.mixes[*taker].inputs;
    const std::size_t partner = one == half ? other : one;
    if (const std::optional<Way>& way = fleet_.idle(partner)) {
      return {{way->cells[0]}, way->first_frame};
    }
    const Assay::Droplet& droplet = assay_.droplets[partner];
    if (droplet.fluid) {
      const std::vector<Electrode>& mouths = fleet_.mouths(droplet.fluid);
      return {mouths, std::nullopt,
              fleet_.tolls(partner, merge + assay_.level_frames() / 2, mouths)};
    }
    Meeting meeting;
    for (const std::size_t parent : assay_.mixes[droplet.source].inputs) {
      if (const std::optional<Way>& way = fleet_.idle(parent)) {
        meeting.places.push_back(way->cells[0]);
      }
    }
    return meeting;
  }

  [[nodiscard]] double cost_of(std::size_t side, Visit half) const {
    const Meeting& meeting = meetings_[side];
    double cost = obstruction_share * fleet_.obstruction(half.cell);
    if (!tolls_[2].is_empty()) cost += strategy_.toll_pull * tolls_[2][half.cell].total / 2;
    if (!meeting.tolls.is_empty()) cost += strategy_.toll_pull * meeting.tolls[half.cell].total;
    if (meeting.places.empty()) return cost;
    const auto away = [&](Electrode place) { return moves_between(place, half.cell); };
    const int apart = away(std::ranges::min(meeting.places, {}, away));
    cost += partner_pull * apart;
    if (!meeting.ready) return cost;
    // The earlier of the two comes to meet the later, until one cell is left between them.
    const int left = apart - 2 - std::abs(half.frame - *meeting.ready);
    return cost + delay_cost * std::max(0, (left + 1) / 2);
  }

  /// The best few, of a droplet that can be on `ends` just before frame `stretch`.
  std::vector<Split> splits_from(const CellSet& ends, int stretch, Idle idle) {
    const CellSet stretched = mixed_passage(idle).free(stretch);
    const CellSet parted = stretched & mixed_passage(idle).free(stretch + 1);
    std::vector<Split> splits;
    for (int heading = 0; heading < 4; ++heading) {
      (ends & stretched & parted.shifted(heading) & parted.shifted(opposite(heading)))
          .for_each([&](Electrode centre) {
            splits.push_back({cost_of(0, {stretch + 1, moved(centre, heading)}) +
                                  cost_of(1, {stretch + 1, moved(centre, opposite(heading))}) +
                                  split_noise * random_.unit(),
                              centre, heading});
          });
    }
    fleet_.traffic.work += std::ssize(splits) / 4;
    const auto last = splits.begin() + std::min(splits.size(), tries_in_a_frame);
    std::ranges::partial_sort(splits, last, {}, &Split::cost);
    splits.erase(last, splits.end());
    return splits;
  }

  bool try_frame(int merge, Idle idle, Fronts& fronts) {
    const int stretch = merge + assay_.board.mix_moves + 1;
    if (fleet_.reservoirs.is_stop(stretch)) return false;
    CellSet merges(assay_.board.rows);
    for (int heading = 0; heading < 4; ++heading) {
      merges |= fronts[0].at(merge - 1).shifted(heading) &
                fronts[1].at(merge - 1).shifted(opposite(heading));
    }
    merges &= mixed_passage(idle).free(merge, own_);
    if (merges.is_empty()) return false;
    const MixingFront mixing(mixed_passage(idle), merge, merges, assay_.board.mix_moves);
    const std::vector<Split> splits = splits_from(mixing.ends(), stretch, idle);
    const Fleet::Mark before = fleet_.mark();
    for (const Split& split : splits) {
      ++tries_;
      const Way mixed = {merge, way_to_split(mixing, split.centre)};
      if (bring_together(mixed.start(), idle, fronts) &&
          part(mixed, split.heading, before.traffic)) {
        return true;
      }
      fleet_.undo(before);
    }
    return false;
  }

  /// Each wavefront knows nothing of the other droplet, so the second is searched again.
  bool bring_together(Visit merge, Idle idle, Fronts& fronts) {
    const std::size_t first = random_.below(2U);
    const int frame = merge.frame - 1;
    int heading = random_.below(4);
    while (!fronts[first].at(frame).has(moved(merge.cell, heading)) ||
           !fronts[1 - first].at(frame).has(moved(merge.cell, opposite(heading)))) {
      heading = (heading + 1) % 4;
    }
    send(first, fronts[first], {frame, moved(merge.cell, heading)});
    Wavefront second = wavefront(1 - first, idle);
    const Visit end = {frame, moved(merge.cell, opposite(heading))};
    if (!second.at(frame).has(end.cell)) return false;
    send(1 - first, second, end);
    return true;
  }

  void send(std::size_t side, const Wavefront& front, Visit end) {
    const std::optional<std::uint32_t> fluid = assay_.droplets[mix_.inputs[side]].fluid;
    const std::span<const Electrode> mouths =
        fluid ? fleet_.mouths(fluid) : std::span<const Electrode>();
    fleet_.send(
        mix_.inputs[side],
        front.way_to(end, mouths, random_.percent(strategy_.early_percent), tolls_[side], random_));
  }

  /// Fixes the moves and the split, and finds the halves a way to wait.
  bool part(const Way& mixed, int heading, Traffic::Mark mark) {
    Traffic& traffic = fleet_.traffic;
    int frame = mixed.first_frame;
    for (const Electrode cell : mixed.cells) traffic.fix({frame++, cell});
    fleet_.trails.toggle(assay_.liquid_of(mix_), mixed.first_frame, mixed.cells);
    fleet_.reservoirs.stretch(frame);
    traffic.fix({frame, mixed.cells.back()});
    std::vector<std::pair<std::size_t, Visit>> halves;
    for (const std::size_t side : {0, 1}) {
      const Electrode cell = moved(mixed.cells.back(), side == 0 ? heading : opposite(heading));
      traffic.fix({frame, cell});
      fleet_.trails.toggle(assay_.liquid_of(mix_), frame, {&cell, 1});
      traffic.fix(halves.emplace_back(mix_.halves[side], Visit{frame + 1, cell}).second);
    }
    return fleet_.settle(std::move(halves), mark, random_);
  }

  const Assay& assay_;
  const Strategy& strategy_;
  const Assay::Mix& mix_;
  Fleet& fleet_;
  mixgraph::Random& random_;
  /// Of each input that is on the board; and those that are, in a list.
  std::array<std::optional<Visit>, 2> starts_;
  std::vector<Visit> own_;
  /// Of each input, and of the mix.
  std::array<Timeline, 3> shunned_;
  std::array<Tolls, 3> tolls_;
  /// For each half.
  std::array<Meeting, 2> meetings_;
  int first_dispensed_ = 0;
  int tries_ = 0;
};

}  // namespace

std::optional<int> plan_mix(const Assay& assay, const Strategy& strategy, const Assay::Mix& mix,
                            int earliest, int latest, Fleet& fleet, mixgraph::Random& random) {
  return MixPlanner(assay, strategy, mix, fleet, random).run(earliest, latest);
}

}  // namespace netlist::boards
