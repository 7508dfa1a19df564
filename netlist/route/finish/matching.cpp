#include "netlist/route/finish/matching.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "mixgraph/core/random.h"
#include "netlist/route/finish/meander.h"
#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// What a meander counts as missing, in cells, beside the length that it lacks. Few nets that lack
/// much are nearer to an end than many that lack little.
constexpr double unfinished_cells = 3;
/// What a via counts as, in cells that are missing from a net that has only just come to lack room.
constexpr double via_cells = 12;
/// A net's urgency starts at 1, and rises by this in each round that it lacks room.
constexpr double matching_urgency_rise = 0.15;
/// Chances in percent: that a net takes room from its neighbours; and otherwise that a neighbour
/// makes a detour in its place.
constexpr int takes_room = 35;
constexpr int evicts = 25;
/// Cells that are looked at for a detour, and for each of them, for how much room is around it.
constexpr int waypoints = 12;
constexpr int probes = 16;
/// Of room, the share that a cell on layer 1 loses to one on layer 0, at an urgency of 1.
constexpr double upper_handicap = 0.9;
/// A state of the maze search, in the grid's units of work.
constexpr std::int64_t detour_expansion_work = 12;

/// It gives up after so many rounds in which what is missing has not shrunk to this share.
constexpr int most_idle_rounds = 60;
constexpr double progress = 0.95;

struct MatchedWire {
  SitePath trunk;
  SitePath path;
  /// Micrometres that the path is too short, or if negative too long; and that in cells, as it
  /// counts.
  double lack = 0;
  double missing = 0;
  int vias = 0;
};

class Matcher {
 public:
  Matcher(const NetGraph& graph, const Tiles& tiles, const std::vector<RoutedNet>& nets, Grid& grid,
          PathFinder& finder, std::uint64_t seed)
      : graph_(graph),
        tiles_(tiles),
        nets_(nets),
        grid_(grid),
        finder_(finder),
        random_(seed),
        urgencies_(nets.size(), 1) {
    std::vector<double> least;
    for (std::uint32_t net = 0; net < nets.size(); ++net) {
      wires_.push_back({nets[net].trunk, nets[net].trunk});
      claim(net, nets[net].trunk, 1, nets[net].trunk.size() - 1);
      least.push_back(drop_of(net, nets[net].trunk));
    }
    balance_ = balance(graph, tiles, least);
  }

  Matched run(std::int64_t most_work) {
    // A link has fewer places to go than an outlet, and a short meander fewer than a long one.
    std::vector<std::uint32_t> troubled(nets_.size());
    std::iota(troubled.begin(), troubled.end(), 0);
    std::ranges::stable_sort(troubled, {},
                             [&](std::uint32_t net) { return lack_of(net, wires_[net].trunk); });
    for (const std::uint32_t net : troubled) grow(net);
    keep();
    const std::int64_t work_before = finder_.work;
    double least_missing = HUGE_VAL;
    for (int idle = 0;; ++idle) {
      troubled.clear();
      double missing = 0;
      for (std::uint32_t net = 0; net < wires_.size(); ++net) {
        if (wires_[net].missing > 0) troubled.push_back(net);
        missing += wires_[net].missing;
      }
      if (troubled.empty()) return {layout(), {}, {}};
      if (missing < progress * least_missing) {
        least_missing = missing;
        idle = 0;
      }
      const std::int64_t work = grid_.work + detour_expansion_work * (finder_.work - work_before);
      if (idle > most_idle_rounds || work > most_work) {
        return stuck_with(troubled);
      }
      random_.shuffle(troubled);
      for (const std::uint32_t net : troubled) {
        if (wires_[net].missing > 0) mend(net);
      }
      grid_.work += std::ssize(wires_);
    }
  }

 private:
  [[nodiscard]] double drop_of(std::uint32_t net, const SitePath& path) const {
    RouteTally tally = tally_of(path, grid_, tiles_.via_reach);
    tally.tail = nets_[net].tail;
    return tiles_.drop(graph_.nets[net].role, nets_[net].pins, tally);
  }

  [[nodiscard]] double lack_of(std::uint32_t net, const SitePath& path) const {
    const Net& each = graph_.nets[net];
    return each.has_set_length() ? balance_.drops[net] - drop_of(net, path) : 0;
  }

  void touch(std::uint32_t net) {
    if (std::ranges::count(before_, net, [](const auto& each) { return each.first; }) > 0) return;
    before_.emplace_back(net, wires_[net]);
    grid_.work += std::ssize(wires_[net].path) / 4;
  }

  void keep() {
    grid_.keep();
    before_.clear();
  }

  void strip(std::uint32_t net) {
    touch(net);
    for (const Site site : wires_[net].path) {
      if (grid_[site].use == Use::meander) grid_.set(site, {});
    }
    wires_[net].path = wires_[net].trunk;
  }

  /// Takes away the run of turns that has `site`.
  void cut_meander(Site site) {
    const std::uint32_t net = grid_[site].index;
    touch(net);
    cut_turns(grid_, site, wires_[net].path);
  }

  /// Of the sites from `first` up to `last`. False if one is taken, by the path itself too.
  bool claim(std::uint32_t net, const SitePath& path, std::size_t first, std::size_t last) {
    bool fits = true;
    finder_.for_each_site({path.begin() + first, path.begin() + last}, [&](Site site) {
      if (grid_[site].use == Use::meander) cut_meander(site);
      fits = fits && grid_[site].use == Use::free;
      grid_.set(site, {Use::channel, static_cast<std::uint16_t>(net)});
    });
    return fits;
  }

  void grow(std::uint32_t net) {
    MatchedWire& wire = wires_[net];
    const auto pitch = static_cast<double>(tiles_.pitch);
    wire.vias = tally_of(wire.trunk, grid_, tiles_.via_reach).vias;
    wire.lack = lack_of(net, wire.path);
    // Cutting turns straightens others, which may leave too much, or too little to make up.
    if (wire.path.size() > wire.trunk.size() && wire.lack < 2 * pitch && !is_exact(wire)) {
      strip(net);
      wire.lack = lack_of(net, wire.path);
    }
    if (wire.lack > negligible_um) {
      const int deepest = 2 + static_cast<int>(std::sqrt(lack_of(net, wire.trunk) / pitch) *
                                               (0.5 + random_.unit()));
      wire.lack = grow_meander(grid_, tiles_, static_cast<std::uint16_t>(net), wire.lack, deepest,
                               wire.path);
    }
    wire.missing = is_exact(wire) ? 0 : unfinished_cells + std::max(0.0, wire.lack) / pitch;
    grid_.work += std::ssize(wire.path);
  }

  [[nodiscard]] bool is_exact(const MatchedWire& wire) const {
    if (wire.lack >= -negligible_um) return wire.lack <= negligible_um;
    return wire.lack >= -2.0 * tiles_.pitch && can_be_trimmed(wire.path, grid_);
  }

  /// What lies beside a random place on a net.
  [[nodiscard]] Site beside(std::uint32_t net) {
    const SitePath& path = wires_[net].path;
    const Site step = random_.percent(50) ? 1 : grid_.row();
    return path[random_.below(path.size())] + (random_.percent(50) ? step : -step);
  }

  void take_room(std::uint32_t net) {
    for (int probe = 0, cuts = 1 + random_.below(3); probe < probes && cuts > 0; ++probe) {
      const Site site = beside(net);
      if (grid_[site].use != Use::meander || grid_[site].index == net) continue;
      cut_meander(site);
      --cuts;
    }
    if (before_.size() == 1) strip(net);
  }

  /// A cell with much room around it, that a net can pass within its length.
  [[nodiscard]] Site waypoint(std::uint32_t net, double urgency, int most_steps) {
    const SitePath& trunk = wires_[net].trunk;
    const GridCell start = grid_.cell(trunk.front());
    const GridCell end = grid_.cell(trunk.back());
    const int side = 2 + static_cast<int>(std::sqrt(std::max(0.0, wires_[net].lack) /
                                                    static_cast<double>(tiles_.pitch)));
    const auto near = [&](GridCell cell, int reach) {
      return GridCell{cell.x + random_.below(2 * reach + 1) - reach,
                      cell.y + random_.below(2 * reach + 1) - reach, cell.layer};
    };
    const auto is_free = [&](GridCell cell) {
      return grid_.inside().holds(cell) && grid_[grid_.site(cell)].use == Use::free;
    };
    const int reach =
        2 + random_.below(1 + std::min(most_steps / 2, static_cast<int>(side * (1 + urgency))));
    Site best = 0;
    double most = -HUGE_VAL;
    for (int i = 0; i < waypoints; ++i) {
      GridCell cell = near(grid_.cell(trunk[random_.below(trunk.size())]), reach);
      cell.layer = random_.below(grid_.layers());
      if (!is_free(cell) || distance(start, cell) + distance(cell, end) > most_steps) continue;
      double room =
          cell.layer == 1 && wires_[net].vias == 0 ? -upper_handicap * probes / urgency : 0;
      for (int probe = 0; probe < probes; ++probe) room += is_free(near(cell, side / 2)) ? 1 : 0;
      if (room <= most) continue;
      most = room;
      best = grid_.site(cell);
    }
    grid_.work += waypoints * probes;
    return best;
  }

  void rip_up(std::uint32_t net) {
    strip(net);
    const SitePath& trunk = wires_[net].trunk;
    finder_.for_each_site({trunk.begin() + 1, trunk.end() - 1},
                          [&](Site site) { grid_.set(site, {}); });
  }

  /// Keeps the two pins of a net that is ripped up from other nets, or frees them again.
  void hold_pins(std::uint32_t net, bool holds) {
    const SitePath& trunk = wires_[net].trunk;
    for (const Site pin : {trunk[1], trunk.end()[-2]}) {
      grid_.set(pin, holds ? Occupant{Use::channel, static_cast<std::uint16_t>(net)} : Occupant());
    }
  }

  /// Routes a net that is ripped up again, over a waypoint if `wanders`. It must not get too long.
  bool reroute(std::uint32_t net, bool wanders) {
    MatchedWire& wire = wires_[net];
    const auto pitch = static_cast<double>(tiles_.pitch);
    const int spare = graph_.nets[net].has_set_length()
                          ? static_cast<int>(lack_of(net, wire.trunk) / pitch)
                          : probes;
    const int most_steps =
        static_cast<int>(tally_of(wire.trunk, grid_, tiles_.via_reach).steps) + spare;
    const Site goal = wire.trunk.end()[-2];
    const Site over = wanders ? waypoint(net, urgencies_[net], most_steps) : 0;
    SitePath path = {wire.trunk[0], wire.trunk[1]};
    if (over != 0) {
      grid_.set(goal, {Use::channel, static_cast<std::uint16_t>(net)});
      const int steps = probes + distance(grid_.cell(path[1]), grid_.cell(over));
      if (!finder_.extend(path, {&over, 1}, steps) || !claim(net, path, 1, path.size() - 1)) {
        return false;
      }
      grid_.set(goal, {});
    }
    const std::size_t claimed = path.size() - 1;
    const int steps = probes + distance(grid_.cell(path.back()), grid_.cell(goal));
    if (!finder_.extend(path, {&goal, 1}, steps)) return false;
    path.push_back(wire.trunk.back());
    const double lack = lack_of(net, path);
    if (std::abs(lack) > negligible_um && lack < tiles_.least_meander() + 2 * negligible_um) {
      return false;
    }
    wire.trunk = wire.path = path;
    return claim(net, path, claimed, path.size() - 1);
  }

  /// A neighbour's trunk is taken up, and laid again once the net has grown.
  bool evict_for(std::uint32_t net) {
    for (int probe = 0; probe < probes; ++probe) {
      const Occupant rival = grid_[beside(net)];
      if (rival.use != Use::channel || rival.index == net) continue;
      rip_up(rival.index);
      hold_pins(rival.index, true);
      grow(net);
      // Its new turns must not be cut at once.
      std::vector<Site> turns;
      std::ranges::copy_if(wires_[net].path, std::back_inserter(turns),
                           [&](Site site) { return grid_[site].use == Use::meander; });
      for (const Site site : turns) grid_.set(site, {Use::edge});
      hold_pins(rival.index, false);
      const bool is_laid = reroute(rival.index, false);
      for (const Site site : turns) {
        grid_.set(site, {Use::meander, static_cast<std::uint16_t>(net)});
      }
      return is_laid;
    }
    return false;
  }

  void mend(std::uint32_t net) {
    urgencies_[net] += matching_urgency_rise;
    touch(net);
    bool is_laid = true;
    if (random_.percent(takes_room)) {
      take_room(net);
    } else if (random_.percent(evicts)) {
      is_laid = evict_for(net);
    } else {
      rip_up(net);
      is_laid = reroute(net, true);
    }
    double rise = 0;
    for (std::size_t i = 0; is_laid && i < before_.size(); ++i) {
      const std::uint32_t changed = before_[i].first;
      grow(changed);
      const MatchedWire& old = before_[i].second;
      rise += urgencies_[changed] * (wires_[changed].missing - old.missing) +
              via_cells * (wires_[changed].vias - old.vias);
    }
    if (!is_laid || rise > 0) {
      grid_.undo();
      for (auto& [changed, old] : before_) wires_[changed] = std::move(old);
    }
    keep();
  }

  Matched stuck_with(const std::vector<std::uint32_t>& troubled) {
    Matched stuck;
    for (const MatchedWire& wire : wires_) stuck.trunks.push_back(wire.trunk);
    for (const std::uint32_t net : troubled) {
      const int most_steps =
          static_cast<int>(static_cast<double>(wires_[net].trunk.size()) +
                           lack_of(net, wires_[net].trunk) / static_cast<double>(tiles_.pitch));
      Site site = 0;
      for (int probe = 0; probe < probes && site == 0; ++probe) {
        site = waypoint(net, urgencies_[net], most_steps + probe);
      }
      if (site != 0) grid_.set(site, {Use::edge});
      stuck.waypoints.emplace_back(net, site);
    }
    return stuck;
  }

  [[nodiscard]] Layout layout() const {
    Layout layout = {{}, balance_.pressures, {}};
    for (std::uint32_t net = 0; net < wires_.size(); ++net) {
      layout.routes.push_back(
          {nets_[net].pins, corners_of(wires_[net].path, grid_), std::max(0.0, -wires_[net].lack)});
    }
    return layout;
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  const std::vector<RoutedNet>& nets_;
  Grid& grid_;
  PathFinder& finder_;
  mixgraph::Random random_;
  Balance balance_;
  // For each net.
  std::vector<MatchedWire> wires_;
  std::vector<double> urgencies_;
  /// The nets that have changed since the last `keep`, as they were.
  std::vector<std::pair<std::uint32_t, MatchedWire>> before_;
};

}  // namespace

Matched match_lengths(const NetGraph& graph, const Tiles& tiles, const std::vector<RoutedNet>& nets,
                      Grid& grid, PathFinder& finder, std::int64_t most_work, std::uint64_t seed) {
  return Matcher(graph, tiles, nets, grid, finder, seed).run(most_work);
}

}  // namespace netlist::routing
