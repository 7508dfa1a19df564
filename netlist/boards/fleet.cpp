#include "netlist/boards/fleet.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace netlist::boards {
namespace {

/// In moves, by how far a cell is from a reservoir's in x or in y. Next to it a droplet blocks the
/// reservoir, and one further it leaves too few ways out.
constexpr std::array obstruction_at = {24.0, 24.0, 6.0, 2.0};
/// How many times the strategy's share of the shift a lenient way may take from one cell.
constexpr double leniency = 4;
/// In carry-overs. The two droplets of a mix harm each other by up to 1, which cannot be shunned.
constexpr double least_harm_limit = 1.5;
/// In carry-overs, of a cell that another droplet is near, and may or may not leave in time.
constexpr double crowding_toll = 2;
/// Tolls for so many cells take as long to work out as a set of cells.
constexpr int tolls_per_set = 2;

}  // namespace

Fleet::Fleet(const Assay& assay, const Strategy& strategy)
    : traffic(assay.sound),
      trails(assay),
      reservoirs(strategy.holds, assay.board.reservoir_droplets),
      assay_(assay),
      strategy_(strategy),
      mouths_(assay.draws.size() + 1),
      idle_(assay.droplets.size()),
      has_passed_gate_(assay.droplets.size()) {
  const Board& board = assay.board;
  for (const std::size_t r : assay.loadable_reservoirs) {
    if (strategy.collects[r]) continue;
    mouths_[strategy.holds[r].value_or(assay.draws.size())].push_back(board.reservoirs[r]);
  }
  for (int y = 0; y < board.rows; ++y) {
    for (int x = 0; x < board.columns; ++x) {
      std::size_t nearest = obstruction_at.size();
      for (const std::size_t r : assay.usable_reservoirs) {
        nearest = std::min<std::size_t>(nearest, cells_between({x, y}, board.reservoirs[r]));
      }
      obstruction_.push_back(nearest < obstruction_at.size() ? obstruction_at[nearest] : 0);
      const int across = std::min(x, board.columns - 1 - x);
      const int down = std::min(y, board.rows - 1 - y);
      parking_.push_back(obstruction_.back() + strategy.edge_pull * std::min(across, down) +
                         strategy.lattice_pull * (across % 2 + down % 2));
    }
  }
}

void Fleet::set_idle(std::size_t droplet, std::optional<Way> way) {
  const Way& toggled = way ? *way : *idle_[droplet];
  traffic.toggle_idle(toggled.first_frame, toggled.cells);
  trails.toggle(droplet, toggled.first_frame + 1, std::span(toggled.cells).subspan(1));
  changes_.emplace_back(droplet, std::exchange(idle_[droplet], std::move(way)));
}

void Fleet::undo(const Mark& mark) {
  traffic.undo(mark.traffic);
  trails.undo(mark.trails);
  reservoirs = mark.reservoirs;
  has_passed_gate_ = mark.has_passed_gate;
  for (; changes_.size() > mark.changes; changes_.pop_back()) {
    idle_[changes_.back().first] = std::move(changes_.back().second);
  }
}

Visit Fleet::lift(std::size_t droplet) {
  const Visit start = idle_[droplet]->start();
  set_idle(droplet, std::nullopt);
  return start;
}

std::size_t Fleet::reservoir_at(Electrode mouth) const {
  return std::ranges::find(assay_.board.reservoirs, mouth) - assay_.board.reservoirs.begin();
}

Timeline Fleet::shunned(std::size_t liquid, int first_frame, bool is_leaving) const {
  if (care == Care::none) return {0, {CellSet(assay_.board.rows)}};
  const double strict =
      std::max(least_harm_limit, strategy_.shift_share * tolerable_shift / assay_.carry_over);
  const double limit = care == Care::strict    ? strict
                       : care == Care::lenient ? leniency * strict
                                               : Assay::foreign;
  Timeline result = trails.shunned(liquid, first_frame, limit, traffic.work);

  // For each fluid, and last for the targets.
  std::vector<double> harms(assay_.draws.size() + 1);
  for (std::size_t d = 0; d < assay_.droplets.size(); ++d) {
    const auto heed = [&](double& most) { most = std::max(most, assay_.harm(d, liquid)); };
    const std::optional<std::uint32_t> fluid = assay_.droplets[d].fluid;
    if (fluid && !has_passed_gate_[d]) heed(harms[*fluid]);
    if (assay_.board.collect == Collect::reservoir && !is_leaving && is_uncollected(d)) {
      heed(harms.back());
    }
  }
  CellSet kept_clean(assay_.board.rows);
  for (const std::size_t r : assay_.loadable_reservoirs) {
    if (!strategy_.holds[r] && !strategy_.collects[r]) continue;
    const double harm = harms[strategy_.holds[r].value_or(assay_.draws.size())];
    if (harm <= limit) continue;
    // A cell further for each factor of four, so that a series moves in as it gets weaker.
    const int berth =
        care == Care::strict ? std::min(strategy_.berth, 1 + std::ilogb(harm / limit) / 2) : 0;
    CellSet near(assay_.board.rows);
    near.add(assay_.board.reservoirs[r]);
    for (int step = 0; step < berth; ++step) near = near.spread();
    kept_clean |= near;
  }
  for (CellSet& set : result.sets) set |= kept_clean;
  traffic.work += std::ssize(assay_.droplets) / 32;
  return result;
}

Tolls Fleet::tolls(std::size_t liquid, int first_frame, std::span<const Electrode> starts) const {
  if (assay_.carry_over == 0) return {};
  Tolls tolls = trails.tolls(liquid, first_frame, strategy_.soiling);
  CellSet crowded = assay_.sound;
  crowded -= traffic.free(first_frame + assay_.diameter() / 2, Idle::stay);
  crowded.for_each([&](Electrode cell) { tolls[cell].entry += crowding_toll; });
  for (const Electrode cell : starts) tolls[cell].total = 0;
  tolls.spread(assay_.sound);
  traffic.work += std::ssize(tolls.cells) / tolls_per_set;
  return tolls;
}

void Fleet::add_sources(std::uint32_t fluid, Passage passage, int frame, CellSet& cells) const {
  const int start = frame - dispense_frames + 1;
  const auto can_start = [&](Electrode mouth) {
    return !cells.has(mouth) && reservoirs.can_start(reservoir_at(mouth), start);
  };
  if (std::ranges::none_of(mouths(fluid), can_start)) return;
  CellSet free = passage.free(frame);
  for (int covered = start + gate_frame; covered < frame; ++covered) {
    free &= passage.free(covered);
  }
  for (const Electrode mouth : mouths(fluid)) {
    if (free.has(mouth) && can_start(mouth)) cells.add(mouth);
  }
}

Wavefront Fleet::dispensed(std::uint32_t fluid, int first_frame, Passage passage) const {
  return {passage, std::max(first_frame, dispense_frames - 1),
          [this, fluid, passage](int frame, CellSet& cells) {
            add_sources(fluid, passage, frame, cells);
          }};
}

/// After its first visit.
void Fleet::fix(std::size_t droplet, const Way& way) {
  for (int step = 1; step < std::ssize(way.cells); ++step) {
    traffic.fix({way.first_frame + step, way.cells[step]});
  }
  trails.toggle(droplet, way.first_frame + 1, std::span(way.cells).subspan(1));
}

void Fleet::send(std::size_t droplet, const Way& way) {
  if (assay_.droplets[droplet].fluid) {
    const int start = way.first_frame - dispense_frames + 1;
    reservoirs.start(reservoir_at(way.cells[0]), start);
    for (int frame = start + gate_frame; frame <= way.first_frame; ++frame) {
      traffic.fix({frame, way.cells[0]});
    }
    trails.toggle(droplet, way.first_frame, std::span(way.cells).first(1));
    has_passed_gate_[droplet] = true;
  }
  fix(droplet, way);
}

bool Fleet::park(std::size_t droplet, Visit start, mixgraph::Random& random) {
  const bool for_good = !assay_.droplets[droplet].taker;
  const int last = std::max(traffic.horizon() + 1, start.frame + assay_.diameter() / 2);
  const Timeline dirty = shunned(droplet, start.frame);
  Wavefront front({traffic, Idle::stay, dirty}, start);
  const auto best_by = [&](const Tolls& tolls) {
    std::optional<Electrode> best;
    double least = HUGE_VAL;
    front.at(last).for_each([&](Electrode cell) {
      const double place =
          for_good ? parking_[cell.y * assay_.board.columns + cell.x] : obstruction(cell);
      const double cost = place + moves_between(start.cell, cell) +
                          (tolls.is_empty() ? 0 : strategy_.toll_pull * tolls[cell].total);
      if (cost >= least) return;
      least = cost;
      best = cell;
    });
    return best;
  };
  Tolls way_tolls;
  std::optional<Electrode> best = best_by(way_tolls);
  if (!best) return false;
  if (best != start.cell) best = best_by(way_tolls = tolls(droplet, start.frame, {&start.cell, 1}));
  Way way = front.way_to({last, *best}, {}, true, way_tolls, random);
  while (way.cells.size() > 1 && way.cells.end()[-2] == way.cells.back()) way.cells.pop_back();
  set_idle(droplet, std::move(way));
  return true;
}

bool Fleet::settle(std::vector<std::pair<std::size_t, Visit>> droplets, Traffic::Mark mark,
                   mixgraph::Random& random) {
  for (std::size_t droplet = 0; droplet < idle_.size(); ++droplet) {
    const std::optional<Way>& way = idle_[droplet];
    if (way && traffic.runs_into(mark, way->first_frame, way->cells)) {
      droplets.emplace_back(droplet, lift(droplet));
    }
  }
  random.shuffle(droplets);
  return std::ranges::all_of(
      droplets, [&](const auto& each) { return park(each.first, each.second, random); });
}

std::optional<int> Fleet::dispose(std::size_t droplet, std::span<const Electrode> exits,
                                  int most_frames, mixgraph::Random& random) {
  const Mark before = mark();
  const Visit start = lift(droplet);
  const Assay::Droplet& leaving = assay_.droplets[droplet];
  const Well* well = leaving.target ? &assay_.wells[leaving.well] : nullptr;
  const Timeline dirty = shunned(droplet, start.frame, well != nullptr);
  Wavefront front({traffic, Idle::stay, dirty}, start);
  const int last =
      std::min(most_frames - dispose_frames, traffic.horizon() + 2 * assay_.diameter());
  for (int frame = start.frame + 1; frame <= last; ++frame) {
    for (const Electrode mouth : exits) {
      if (!front.at(frame - 1).has(mouth) || !front.at(frame).has(mouth) ||
          !reservoirs.can_start(reservoir_at(mouth), frame, well)) {
        continue;
      }
      Way way = front.way_to({frame - 1, mouth}, {}, true,
                             tolls(droplet, start.frame, {&start.cell, 1}), random);
      way.cells.push_back(mouth);
      fix(droplet, way);
      reservoirs.start(reservoir_at(mouth), frame, well);
      trails.enter_reservoir(droplet, frame, reservoir_at(mouth));
      has_passed_gate_[droplet] = true;
      return frame + dispose_frames;
    }
  }
  undo(before);
  return std::nullopt;
}

std::optional<int> Fleet::fetch(std::size_t droplet, int first_frame, int most_frames,
                                mixgraph::Random& random) {
  const std::uint32_t fluid = assay_.droplets[droplet].fluid.value();
  const Mark before = mark();
  const Timeline dirty = shunned(droplet, first_frame - dispense_frames);
  for (int frame = first_frame;
       frame < std::min(most_frames, traffic.horizon() + 2 * dispense_frames); ++frame) {
    CellSet sources(assay_.board.rows);
    add_sources(fluid, {traffic, Idle::give_way, dirty}, frame, sources);
    for (const Electrode mouth : mouths(fluid)) {
      if (!sources.has(mouth)) continue;
      send(droplet, {frame, {mouth}});
      if (settle({{droplet, {frame, mouth}}}, before.traffic, random)) return frame + 1;
      undo(before);
    }
  }
  return std::nullopt;
}

}  // namespace netlist::boards
