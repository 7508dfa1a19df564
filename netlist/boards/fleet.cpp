#include "netlist/boards/fleet.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace netlist::boards {
namespace {

/// In moves, by how far a cell is from a reservoir's in x or in y. Next to it a droplet blocks the
/// reservoir, and one further it leaves too few ways out.
constexpr std::array obstruction_at = {24.0, 24.0, 6.0, 2.0};

}  // namespace

Fleet::Fleet(const Assay& assay, const Strategy& strategy)
    : traffic(assay.sound, assay.board.rows),
      reservoirs(strategy.holds, assay.board.reservoir_droplets),
      assay_(assay),
      mouths_(assay.draws.size() + 1),
      idle_(assay.droplets.size()) {
  const Board& board = assay.board;
  for (const std::size_t r : assay.usable_reservoirs) {
    mouths_[strategy.holds[r].value_or(assay.draws.size())].push_back(board.reservoirs[r]);
  }
  for (int y = 0; y < board.rows; ++y) {
    for (int x = 0; x < board.columns; ++x) {
      std::size_t nearest = obstruction_at.size();
      for (const std::size_t r : assay.usable_reservoirs) {
        const Electrode mouth = board.reservoirs[r];
        nearest =
            std::min<std::size_t>(nearest, std::max(std::abs(x - mouth.x), std::abs(y - mouth.y)));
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
  changes_.emplace_back(droplet, std::exchange(idle_[droplet], std::move(way)));
}

void Fleet::undo(const Mark& mark) {
  traffic.undo(mark.traffic);
  reservoirs = mark.reservoirs;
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

void Fleet::add_sources(std::uint32_t fluid, Idle idle, int frame, CellSet& cells) const {
  const int start = frame - dispense_frames + 1;
  const auto can_start = [&](Electrode mouth) {
    return !cells.has(mouth) && reservoirs.can_start(reservoir_at(mouth), start);
  };
  if (std::ranges::none_of(mouths(fluid), can_start)) return;
  CellSet free = traffic.free(frame, idle);
  for (int covered = start + gate_frame; covered < frame; ++covered) {
    free &= traffic.free(covered, idle);
  }
  for (const Electrode mouth : mouths(fluid)) {
    if (free.has(mouth) && can_start(mouth)) cells.add(mouth);
  }
}

Wavefront Fleet::wavefront(std::size_t droplet, std::optional<Visit> start, int first_frame,
                           Idle idle) const {
  if (start) return {traffic, idle, *start, assay_.board.rows};
  const std::uint32_t fluid = assay_.droplets[droplet].fluid.value();
  return {
      traffic, idle, std::max(first_frame, dispense_frames - 1),
      [this, fluid, idle](int frame, CellSet& cells) { add_sources(fluid, idle, frame, cells); },
      assay_.board.rows};
}

void Fleet::send(std::size_t droplet, const Way& way) {
  if (assay_.droplets[droplet].fluid) {
    const int start = way.first_frame - dispense_frames + 1;
    reservoirs.start(reservoir_at(way.cells[0]), start);
    for (int frame = start + gate_frame; frame <= way.first_frame; ++frame) {
      traffic.fix({frame, way.cells[0]});
    }
  }
  for (int step = 1; step < std::ssize(way.cells); ++step) {
    traffic.fix({way.first_frame + step, way.cells[step]});
  }
}

bool Fleet::park(std::size_t droplet, Visit start, mixgraph::Random& random) {
  const bool for_good = !assay_.droplets[droplet].taker;
  const int last = std::max(traffic.horizon() + 1, start.frame + assay_.diameter() / 2);
  Wavefront front(traffic, Idle::stay, start, assay_.board.rows);
  std::optional<Electrode> best;
  double least = HUGE_VAL;
  front.at(last).for_each([&](Electrode cell) {
    const double place =
        for_good ? parking_[cell.y * assay_.board.columns + cell.x] : obstruction(cell);
    const double cost = place + moves_between(start.cell, cell);
    if (cost >= least) return;
    least = cost;
    best = cell;
  });
  if (!best) return false;
  Way way = front.way_to({last, *best}, {}, true, random);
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

std::optional<int> Fleet::dispose(std::size_t droplet, int most_frames, mixgraph::Random& random) {
  const Mark before = mark();
  const Visit start = lift(droplet);
  Wavefront front(traffic, Idle::stay, start, assay_.board.rows);
  const int last =
      std::min(most_frames - dispose_frames, traffic.horizon() + 2 * assay_.diameter());
  for (int frame = start.frame + 1; frame <= last; ++frame) {
    for (const Electrode mouth : mouths(std::nullopt)) {
      if (!front.at(frame - 1).has(mouth) || !front.at(frame).has(mouth) ||
          !reservoirs.can_start(reservoir_at(mouth), frame)) {
        continue;
      }
      const Way way = front.way_to({frame, mouth}, {}, true, random);
      for (int step = 1; step < std::ssize(way.cells); ++step) {
        traffic.fix({way.first_frame + step, way.cells[step]});
      }
      reservoirs.start(reservoir_at(mouth), frame);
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
  for (int frame = first_frame;
       frame < std::min(most_frames, traffic.horizon() + 2 * dispense_frames); ++frame) {
    CellSet sources(assay_.board.rows);
    add_sources(fluid, Idle::give_way, frame, sources);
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
