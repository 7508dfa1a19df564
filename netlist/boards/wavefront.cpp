#include "netlist/boards/wavefront.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace netlist::boards {
namespace {

/// The frames that a droplet which sets out early keeps in hand, to go round a trail.
constexpr int detour_frames = 8;

}  // namespace

Wavefront::Wavefront(Passage passage, Visit start)
    : passage_(passage), first_frame_(start.frame), start_(start), fronts_(1, none_) {
  fronts_[0].add(start.cell);
}

Wavefront::Wavefront(Passage passage, int first_frame, Sources sources)
    : passage_(passage), first_frame_(first_frame), sources_(std::move(sources)) {}

const CellSet& Wavefront::at(int frame) {
  if (frame < first_frame_) return none_;
  const std::span<const Visit> own = start_ ? std::span(&*start_, 1) : std::span<const Visit>();
  for (int next = first_frame_ + static_cast<int>(fronts_.size()); next <= frame; ++next) {
    CellSet front = fronts_.empty() ? none_ : fronts_.back().spread() & passage_.free(next, own);
    if (sources_) sources_(next, front);
    fronts_.push_back(std::move(front));
  }
  return fronts_[frame - first_frame_];
}

Way Wavefront::way_to(Visit end, std::span<const Electrode> mouths, bool is_early,
                      const Tolls& tolls, mixgraph::Random& random) const {
  const auto from_mouths = [&](Electrode cell) {
    int least = mouths.empty() ? 0 : std::numeric_limits<int>::max();
    for (const Electrode mouth : mouths) least = std::min(least, moves_between(cell, mouth));
    return least;
  };
  const auto is_dispensed = [&](Visit visit) {
    if (from_mouths(visit.cell) > 0) return false;
    CellSet dispensed = none_;
    sources_(visit.frame, dispensed);
    return dispensed.has(visit.cell);
  };
  const auto from_start = [&](Electrode cell) {
    return tolls.is_empty() ? from_mouths(cell) : tolls[cell].total;
  };
  bool waits = is_early || !sources_;
  const int first_heading = random.below(4);
  std::vector<Electrode> cells = {end.cell};
  for (;; --end.frame) {
    waits = waits && (tolls.is_empty() || has(end.frame - detour_frames, end.cell));
    if (!waits && sources_ && is_dispensed(end)) break;
    std::optional<Electrode> before;
    if (has(end.frame - 1, end.cell)) before = end.cell;
    for (int turn = 0; turn < 4 && !(waits && before == end.cell); ++turn) {
      const Electrode cell = moved(end.cell, (first_heading + turn) % 4);
      if (has(end.frame - 1, cell) && (!before || from_start(cell) < from_start(*before))) {
        before = cell;
      }
    }
    if (!before) break;
    cells.push_back(end.cell = *before);
  }
  std::ranges::reverse(cells);
  return {end.frame, std::move(cells)};
}

MixingFront::MixingFront(Passage passage, int merge_frame, const CellSet& merges, int moves) {
  fronts_.reserve(moves + 1);
  fronts_.push_back({merges, merges, merges, merges});
  for (int move = 1; move <= moves; ++move) {
    const CellSet free = passage.free(merge_frame + move);
    const std::array<CellSet, 4>& last = fronts_.back();
    const auto toward = [&](int heading) {
      return (last[heading] | last[(heading + 1) % 4] | last[(heading + 3) % 4]).shifted(heading) &
             free;
    };
    fronts_.push_back({toward(0), toward(1), toward(2), toward(3)});
    passage.traffic.work += 2;
  }
}

CellSet MixingFront::ends() const {
  const auto& [right, down, left, up] = fronts_.back();
  return right | down | left | up;
}

std::vector<Electrode> MixingFront::way_to(Electrode end, const Tolls& tolls,
                                           mixgraph::Random& random) const {
  std::vector<Electrode> cells = {end};
  const int turn = random.percent(50) ? 1 : 3;
  int later = random.below(4);
  const int spare_moves = tolls.is_empty() ? 0 : random.below(4);
  bool circles = true;
  for (int move = static_cast<int>(fronts_.size()) - 1; move > 0; --move) {
    const Electrode cell = cells.back();
    circles = circles && (tolls.is_empty() || move > tolls[cell].moves + spare_moves);
    std::optional<int> best;
    const auto toll = [&](int heading) { return tolls[moved(cell, opposite(heading))].total; };
    // Only the last move may be the opposite of `later`, which is then no move at all.
    for (const int change : {turn, 0, 4 - turn, 2}) {
      const int heading = (later + change) % 4;
      if (!fronts_[move][heading].has(cell) || (best && (circles || change == 2))) continue;
      if (!best || toll(heading) < toll(*best)) best = heading;
    }
    later = best.value();
    cells.push_back(moved(cell, opposite(later)));
  }
  std::ranges::reverse(cells);
  return cells;
}

}  // namespace netlist::boards
