#include "netlist/route/start/placement.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "netlist/route/model/balance.h"
#include "netlist/route/model/grid.h"

namespace netlist::routing {
namespace {

/// The first pass spreads the mixers alone over a coarser lattice, with so many slots for each.
constexpr double coarse_slots_per_mixer = 1.15;
/// Temperatures are in lattice steps of a link of mean weight. The first pass starts molten, and
/// the second only just warm enough for mixers to trade places with the room around them.
constexpr double molten_share_of_side = 0.5;
constexpr double warm = 1;
constexpr double frozen = 0.03;
constexpr double cooling = 0.92;
/// The reach of a move follows this share of accepted moves, which Lam found best.
constexpr double best_acceptance = 0.44;
/// Of a link's weight at each temperature, the share that is new.
constexpr double weight_renewal = 0.2;
/// For each square of a slot's distance from its mixer, in slots, against a step of a link that
/// holds nothing up.
constexpr double room_pull = 0.4;
/// Of a mixer's own slot, the share that serves its needs. The rest is lane, for nets that pass.
constexpr double own_share = 0.5;
/// Two ways out whose lengths differ by this many steps share a fork's criticality three to one.
constexpr double critical_steps = 6;
/// A mixer counts as so many more items, since it matters more than its rooms.
constexpr std::size_t extra_mixer_moves = 3;
/// Of each mixer's pose. A few suffice, since only neighbours matter.
constexpr int orienting_passes = 4;

struct Lattice {
  Lattice(const Floor& floor, const PortMap& map, int side, int pitch) : step(pitch) {
    columns = std::max(0, floor.columns - 4 - side + step) / step;
    rows = std::max(0, floor.rows - 4 - side + step) / step;
    const GridCell corner = {(floor.columns - side - (columns - 1) * step) / 2,
                             (floor.rows - side - (rows - 1) * step) / 2};
    for (int slot = 0; slot < columns * rows; ++slot) {
      const GridCell first = {corner.x + slot % columns * step, corner.y + slot / columns * step};
      middles.push_back({first.x + side / 2, first.y + side / 2});
      is_open.push_back(
          map.is_vacant(Block{first.x, first.y, first.x + side - 1, first.y + side - 1}.grown(1)));
    }
  }

  [[nodiscard]] std::size_t open_slots() const { return std::ranges::count(is_open, true); }

  int step;
  int columns;
  int rows;
  std::vector<GridCell> middles;
  std::vector<bool> is_open;
};

/// The first items are the mixers, and the others are their rooms.
class Placer {
 public:
  Placer(const NetGraph& graph, const Tiles& tiles, const Floor& floor,
         const std::vector<PortRule>& rules, const PlacementOptions& options)
      : graph_(graph),
        tiles_(tiles),
        floor_(floor),
        options_(options),
        random_(options.seed),
        rule_of_(graph.nets.size()),
        weights_(graph.nets.size(), 1),
        rooms_(graph.mixers()) {
    for (const PortRule& rule : rules) rule_of_[rule.end.net] = &rule;
    for (std::uint32_t mixer = 0; mixer < graph.mixers(); ++mixer) {
      owners_.push_back(mixer);
      at_.push_back({floor.columns / 2, floor.rows / 2});
    }
  }

  Placement run(const Lattice& coarse, const Lattice& fine) {
    settle_on(coarse);
    anneal(coarse, molten_share_of_side * std::sqrt(graph_.mixers()));
    add_rooms(fine);
    settle_on(fine);
    anneal(fine, warm);
    Placement placement;
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      std::vector<GridCell>& rooms = placement.rooms.emplace_back();
      for (const std::uint32_t room : rooms_[mixer]) rooms.push_back(at_[room]);
      std::ranges::stable_sort(rooms, {},
                               [&](GridCell room) { return distance(room, at_[mixer]); });
    }
    placement.poses = oriented();
    const std::vector<double> cells = needs();
    placement.cells = std::accumulate(cells.begin(), cells.end(), 0.0);
    return placement;
  }

 private:
  /// From a cell to where the far end of a net is, or to the nearest place that its port may have.
  [[nodiscard]] int steps_from(GridCell cell, NetEnd end) const {
    if (const std::uint32_t other = graph_.across(end); other != none) {
      return distance(cell, at_[other]);
    }
    const PortRule& rule = *rule_of_[end.net];
    if (rule.centre) return distance(cell, floor_.cell_at(*rule.centre));
    return rule.side ? static_cast<int>(
                           std::max<Length>(0, floor_.beyond(*rule.side, floor_.centre(cell))) /
                           tiles_.pitch)
                     : 0;
  }

  [[nodiscard]] std::vector<int> steps() const {
    std::vector<int> all(graph_.nets.size());
    for (std::uint32_t net = 0; net < all.size(); ++net) {
      // Pins are nearer to each other than the mixers' middles, but no way between them is
      // straight.
      if (const std::uint32_t mixer = graph_.nets[net].mixers[0]; mixer != none) {
        all[net] = std::max(tiles_.port_length, steps_from(at_[mixer], {net, 0}));
      }
    }
    return all;
  }

  /// For each mixer, the cells of its own and of the nets that start at it.
  [[nodiscard]] std::vector<double> needs() const {
    const std::vector<int> straight = steps();
    const std::vector<double> balanced = balanced_cells(graph_, tiles_, straight);
    std::vector<double> cells(graph_.mixers(), tiles_.mixer_cells());
    for (std::size_t net = 0; net < balanced.size(); ++net) {
      const auto [role, mixers] = graph_.nets[net];
      if (role == Role::direct) continue;
      cells[mixers[0]] += std::max<double>(balanced[net], straight[net]) +
                          (role == Role::link ? 0 : tiles_.port_cells());
    }
    return cells;
  }

  /// The slots that the chip is to spread over are shared out by what each mixer needs.
  void add_rooms(const Lattice& lattice) {
    const double slot = lattice.step * lattice.step;
    std::vector<double> wanted = needs();
    for (double& cells : wanted) cells = std::max(0.0, cells - own_share * slot);
    const double total = std::accumulate(wanted.begin(), wanted.end(), 1.0);
    const double rooms =
        std::min(static_cast<double>(lattice.open_slots()), options_.cells / slot) -
        graph_.mixers();
    double owed = 0;
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      owed += rooms * wanted[mixer] / total;
      while (static_cast<double>(owners_.size() - graph_.mixers() + 1) <= owed) {
        rooms_[mixer].push_back(static_cast<std::uint32_t>(owners_.size()));
        owners_.push_back(mixer);
        at_.push_back(at_[mixer]);
      }
    }
  }

  /// Each item takes the free slot that is nearest to where it is.
  void settle_on(const Lattice& lattice) {
    items_.assign(lattice.middles.size(), none);
    slots_.assign(owners_.size(), 0);
    std::vector<int> free;
    for (int slot = 0; slot < std::ssize(items_); ++slot) {
      if (lattice.is_open[slot]) free.push_back(slot);
    }
    for (std::uint32_t item = 0; item < owners_.size(); ++item) {
      const auto nearest = std::ranges::min_element(
          free, {}, [&](int slot) { return distance(lattice.middles[slot], at_[item]); });
      put(item, std::exchange(*nearest, free.back()), lattice);
      free.pop_back();
    }
  }

  void put(std::uint32_t item, int slot, const Lattice& lattice) {
    items_[slot] = item;
    if (item == none) return;
    slots_[item] = slot;
    at_[item] = lattice.middles[slot];
  }

  [[nodiscard]] double cost_of(std::uint32_t item, const Lattice& lattice) const {
    if (item == none) return 0;
    const GridCell cell = at_[item];
    const auto pull = [&](std::uint32_t other) {
      const GridCell way = {at_[other].x - cell.x, at_[other].y - cell.y};
      return room_pull * (way.x * way.x + way.y * way.y) / lattice.step;
    };
    if (owners_[item] != item) return pull(owners_[item]);
    double cost = 0;
    for (const NetEnd end : graph_.ends[item]) cost += weights_[end.net] * steps_from(cell, end);
    for (const std::uint32_t room : rooms_[item]) cost += pull(room);
    return cost;
  }

  /// Returns whether it was kept.
  bool try_swap(const Lattice& lattice, int reach, double temperature) {
    // Mixers are few among their rooms, and matter more.
    const auto item = random_.below(
        static_cast<std::uint32_t>(random_.percent(50) ? graph_.mixers() : owners_.size()));
    const int from = slots_[item];
    const GridCell wish =
        cell_near({from % lattice.columns, from / lattice.columns}, reach, random_);
    const int to = std::clamp(wish.y, 0, lattice.rows - 1) * lattice.columns +
                   std::clamp(wish.x, 0, lattice.columns - 1);
    if (to == from || !lattice.is_open[to]) return false;
    const std::uint32_t other = items_[to];
    const double before = cost_of(item, lattice) + cost_of(other, lattice);
    put(item, to, lattice);
    put(other, from, lattice);
    if (cost_of(item, lattice) + cost_of(other, lattice) - before <=
        temperature * random_.exponential()) {
      return true;
    }
    put(item, from, lattice);
    put(other, to, lattice);
    return false;
  }

  void anneal(const Lattice& lattice, double heat) {
    const double widest = std::max(lattice.columns, lattice.rows);
    double reach = std::min(widest, 1 + 2 * heat);
    const std::size_t moves =
        options_.moves * (owners_.size() + extra_mixer_moves * graph_.mixers());
    while (heat > frozen) {
      const std::vector<double> critical = criticalities(graph_, tiles_, steps());
      for (std::size_t net = 0; net < critical.size(); ++net) {
        weights_[net] += weight_renewal * (1 + critical[net] - weights_[net]);
      }
      const double mean = std::accumulate(weights_.begin(), weights_.end(), 0.0) /
                          static_cast<double>(weights_.size());
      double kept = 0;
      for (std::size_t move = 0; move < moves; ++move) {
        kept += try_swap(lattice, static_cast<int>(reach), heat * mean * lattice.step) ? 1 : 0;
      }
      reach = std::clamp(reach * (1 - best_acceptance + kept / static_cast<double>(moves)), 1.0,
                         widest);
      heat *= cooling;
    }
  }

  /// Turns each mixer so that its junctions face what they lead to.
  [[nodiscard]] std::vector<Pose> oriented() const {
    std::vector<Pose> poses;
    const auto centred = [&](std::uint32_t mixer, int way) {
      Pose pose = {{}, way % 4, way >= 4};
      const Block block = footprint(tiles_, pose);
      pose.origin = {at_[mixer].x - block.width() / 2 - block.left,
                     at_[mixer].y - block.height() / 2 - block.top};
      return pose;
    };
    poses.reserve(graph_.mixers());
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      poses.push_back(centred(mixer, 0));
    }
    const auto cost_of_pose = [&](std::uint32_t mixer, const Pose& pose) {
      double cost = 0;
      for (int pin = 0; pin < 4; ++pin) {
        const NetEnd end = graph_.ends[mixer][pin];
        const GridCell junction = pose.at(tiles_.junction(pin));
        const std::uint32_t other = graph_.across(end);
        cost += weights_[end.net] *
                (other == none ? steps_from(junction, end)
                               : distance(junction, poses[other].at(tiles_.junction(pin ^ 2))));
      }
      return cost;
    };
    for (int pass = 0; pass < orienting_passes; ++pass) {
      for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
        for (int way = 0; way < 8; ++way) {
          if (const Pose pose = centred(mixer, way);
              cost_of_pose(mixer, pose) < cost_of_pose(mixer, poses[mixer])) {
            poses[mixer] = pose;
          }
        }
      }
    }
    return poses;
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  const Floor& floor_;
  const PlacementOptions& options_;
  mixgraph::Random random_;
  // For each net.
  std::vector<const PortRule*> rule_of_;
  std::vector<double> weights_;
  /// For each mixer.
  std::vector<std::vector<std::uint32_t>> rooms_;
  // For each item.
  std::vector<std::uint32_t> owners_;
  std::vector<int> slots_;
  std::vector<GridCell> at_;
  /// For each slot.
  std::vector<std::uint32_t> items_;
};

}  // namespace

Block footprint(const Tiles& tiles, const Pose& pose) {
  return block_between(pose.at(tiles.pin(0)), pose.at(tiles.pin(3)));
}

std::vector<double> criticalities(const NetGraph& graph, const Tiles& tiles,
                                  const std::vector<int>& steps) {
  const auto pitch = static_cast<double>(tiles.pitch);
  std::vector<double> heights(graph.mixers());
  const auto way_out = [&](NetEnd end) {
    const std::uint32_t next = graph.across(end);
    return next == none ? std::max(tiles.ballast / pitch, 1.0 * steps[end.net])
                        : steps[end.net] + heights[next];
  };
  for (std::uint32_t mixer = graph.mixers(); mixer-- > 0;) {
    heights[mixer] = tiles.body.drop / pitch +
                     std::max(way_out(graph.ends[mixer][2]), way_out(graph.ends[mixer][3]));
  }
  std::vector<double> critical(graph.nets.size());
  for (const auto& [in1, in2, out1, out2] : graph.ends) {
    double droplets = 0;
    for (const NetEnd end : {in1, in2}) {
      droplets += graph.across(end) == none ? 1 : critical[end.net];
    }
    const double lead = way_out(out1) - way_out(out2);
    const double share =
        0.5 + 0.5 * lead / std::sqrt(lead * lead + 3 * critical_steps * critical_steps);
    critical[out1.net] = share * droplets;
    critical[out2.net] = (1 - share) * droplets;
  }
  for (std::size_t net = 0; net < critical.size(); ++net) {
    // Until an outlet is longer than its ballast, its length costs nothing.
    if (graph.nets[net].role == Role::outlet && steps[net] < tiles.ballast / pitch) {
      critical[net] = 0;
    }
  }
  return critical;
}

std::optional<Placement> place_globally(const NetGraph& graph, const Tiles& tiles,
                                        const Floor& floor, const PortMap& map,
                                        const std::vector<PortRule>& rules,
                                        const PlacementOptions& options) {
  if (graph.mixers() == 0) return Placement();
  const Block block = footprint(tiles, {});
  const int side = std::max(block.width(), block.height());
  const Lattice fine(floor, map, side, side + options.lane);
  if (fine.open_slots() < graph.mixers()) return std::nullopt;
  const double cells = std::min(options.cells, 1.0 * floor.columns * floor.rows);
  for (int step = static_cast<int>(std::sqrt(cells / coarse_slots_per_mixer / graph.mixers()));
       step > fine.step; --step) {
    const Lattice coarse(floor, map, side, step);
    if (coarse.open_slots() >= graph.mixers()) {
      return Placer(graph, tiles, floor, rules, options).run(coarse, fine);
    }
  }
  return Placer(graph, tiles, floor, rules, options).run(fine, fine);
}

}  // namespace netlist::routing
