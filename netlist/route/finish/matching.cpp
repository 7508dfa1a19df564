#include "netlist/route/finish/matching.h"

#include <algorithm>
#include <cmath>
#include <numeric>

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

class Matcher {
 public:
  Matcher(const NetGraph& graph, const Tiles& tiles, std::vector<Wire> wires, Grid& grid,
          PathFinder& finder, std::uint64_t seed)
      : graph_(graph),
        tiles_(tiles),
        grid_(grid),
        finder_(finder),
        random_(seed),
        wires_(grid, graph, tiles, std::move(wires)),
        urgencies_(graph.nets.size(), 1),
        balance_(balance(graph, tiles, wires_.trunk_drops())) {
    for (std::uint32_t net = 0; net < graph.nets.size(); ++net) {
      claim(net, wires_[net].trunk, 1);
      if (graph.nets[net].has_set_length()) wires_[net].wanted = balance_.drops[net];
    }
  }

  Matched run(std::int64_t most_work) {
    // A link has fewer places to go than an outlet, and a short meander fewer than a long one.
    std::vector<std::uint32_t> troubled(graph_.nets.size());
    std::iota(troubled.begin(), troubled.end(), 0);
    std::ranges::stable_sort(troubled, {},
                             [&](std::uint32_t net) { return wires_.trunk_lack(net); });
    for (const std::uint32_t net : troubled) grow(net);
    wires_.finish(true);
    const std::int64_t work_before = finder_.work;
    double least_missing = HUGE_VAL;
    for (int idle = 0;; ++idle) {
      troubled.clear();
      double missing = 0;
      for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) {
        if (wires_[net].missing > 0) troubled.push_back(net);
        missing += wires_[net].missing;
      }
      if (troubled.empty()) return {Layout{{}, balance_.pressures, wires_.routes(true)}, {}, {}};
      if (missing < progress * least_missing) {
        least_missing = missing;
        idle = 0;
      }
      const std::int64_t work = grid_.work + detour_expansion_work * (finder_.work - work_before);
      if (idle > most_idle_rounds || work > most_work) return stuck_with(troubled);
      random_.shuffle(troubled);
      for (const std::uint32_t net : troubled) {
        if (wires_[net].missing > 0) mend(net);
      }
      grid_.work += std::ssize(graph_.nets);
    }
  }

 private:
  /// Of the sites from `first` up to the last. False if one is taken, by the path itself too.
  bool claim(std::uint32_t net, const SitePath& path, std::size_t first) {
    bool fits = true;
    finder_.for_each_site({path.begin() + first, path.end() - 1}, [&](Site site) {
      if (grid_[site].use == Use::meander) wires_.cut_meander(site);
      fits = fits && grid_[site].use == Use::free;
      grid_.set(site, {Use::channel, static_cast<std::uint16_t>(net)});
    });
    return fits;
  }

  void grow(std::uint32_t net) {
    Wire& wire = wires_[net];
    const auto pitch = static_cast<double>(tiles_.pitch);
    const auto is_exact = [&] { return wire.lack <= negligible_um && !wires_.is_too_long(net); };
    wire.lack = wires_.lack_of(net, wire.path);
    // Cutting turns straightens others, which may leave too much, or too little to make up.
    if (wire.has_meander() && wire.lack < 2 * pitch && !is_exact()) {
      wires_.strip(net);
      wire.lack = wires_.lack_of(net, wire.path);
    }
    wires_.grow_meander(net, random_);
    wire.missing = is_exact() ? 0 : unfinished_cells + std::max(0.0, wire.lack) / pitch;
    grid_.work += std::ssize(wire.path);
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
      wires_.cut_meander(site);
      --cuts;
    }
    if (wires_.changes().size() == 1) wires_.strip(net);
  }

  /// A cell with much room around it, that a net can pass within its length.
  [[nodiscard]] Site waypoint(std::uint32_t net, double urgency, int most_steps) {
    const SitePath& trunk = wires_[net].trunk;
    const GridCell start = grid_.cell(trunk.front());
    const GridCell end = grid_.cell(trunk.back());
    const int side = 2 + static_cast<int>(std::sqrt(std::max(0.0, wires_[net].lack) /
                                                    static_cast<double>(tiles_.pitch)));
    const auto is_free = [&](GridCell cell) {
      return grid_.inside().holds(cell) && grid_[grid_.site(cell)].use == Use::free;
    };
    const int reach =
        2 + random_.below(1 + std::min(most_steps / 2, static_cast<int>(side * (1 + urgency))));
    Site best = 0;
    double most = -HUGE_VAL;
    for (int i = 0; i < waypoints; ++i) {
      GridCell cell = cell_near(grid_.cell(trunk[random_.below(trunk.size())]), reach, random_);
      cell.layer = random_.below(grid_.layers());
      if (!is_free(cell) || distance(start, cell) + distance(cell, end) > most_steps) continue;
      double room =
          cell.layer == 1 && wires_[net].tally.vias == 0 ? -upper_handicap * probes / urgency : 0;
      for (int probe = 0; probe < probes; ++probe) {
        room += is_free(cell_near(cell, side / 2, random_)) ? 1 : 0;
      }
      if (room <= most) continue;
      most = room;
      best = grid_.site(cell);
    }
    grid_.work += waypoints * probes;
    return best;
  }

  void rip_up(std::uint32_t net) {
    wires_.strip(net);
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
    Wire& wire = wires_[net];
    const auto pitch = static_cast<double>(tiles_.pitch);
    const int spare = graph_.nets[net].has_set_length()
                          ? static_cast<int>(wires_.trunk_lack(net) / pitch)
                          : probes;
    const int most_steps = static_cast<int>(wire.tally.steps) + spare;
    const Site goal = wire.trunk.end()[-2];
    const Site over = wanders ? waypoint(net, urgencies_[net], most_steps) : 0;
    SitePath path = {wire.trunk[0], wire.trunk[1]};
    if (over != 0) {
      grid_.set(goal, {Use::channel, static_cast<std::uint16_t>(net)});
      const int steps = probes + distance(grid_.cell(path[1]), grid_.cell(over));
      if (!finder_.extend(path, over, steps) || !claim(net, path, 1)) {
        return false;
      }
      grid_.set(goal, {});
    }
    const std::size_t claimed = path.size() - 1;
    const int steps = probes + distance(grid_.cell(path.back()), grid_.cell(goal));
    if (!finder_.extend(path, goal, steps)) return false;
    path.push_back(wire.trunk.back());
    const double lack = wires_.lack_of(net, path);
    if (std::abs(lack) > negligible_um && lack < tiles_.least_meander() + 2 * negligible_um) {
      return false;
    }
    wire.trunk = wire.path = path;
    wire.tally = tally_of(path, grid_, tiles_.via_reach);
    return claim(net, path, claimed);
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
    wires_.touch(net);
    bool is_laid = true;
    if (random_.percent(takes_room)) {
      take_room(net);
    } else if (random_.percent(evicts)) {
      is_laid = evict_for(net);
    } else {
      rip_up(net);
      is_laid = reroute(net, true);
    }
    if (!is_laid) return wires_.finish(false);
    double rise = 0;
    for (const Change& change : wires_.changes()) {
      grow(change.net);
      const Wire& now = wires_[change.net];
      rise += urgencies_[change.net] * (now.missing - change.before.missing) +
              via_cells * (now.tally.vias - change.before.tally.vias);
    }
    wires_.finish(rise <= 0);
  }

  Matched stuck_with(const std::vector<std::uint32_t>& troubled) {
    Matched stuck;
    for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) {
      stuck.trunks.push_back(wires_[net].trunk);
    }
    for (const std::uint32_t net : troubled) {
      const int most_steps =
          static_cast<int>(static_cast<double>(wires_[net].trunk.size()) +
                           wires_.trunk_lack(net) / static_cast<double>(tiles_.pitch));
      Site site = 0;
      for (int probe = 0; probe < probes && site == 0; ++probe) {
        site = waypoint(net, urgencies_[net], most_steps + probe);
      }
      if (site != 0) grid_.set(site, {Use::edge});
      stuck.waypoints.emplace_back(net, site);
    }
    return stuck;
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  Grid& grid_;
  PathFinder& finder_;
  mixgraph::Random random_;
  Wires wires_;
  /// For each net.
  std::vector<double> urgencies_;
  Balance balance_;
};

}  // namespace

Matched match_lengths(const NetGraph& graph, const Tiles& tiles, std::vector<Wire> wires,
                      Grid& grid, PathFinder& finder, std::int64_t most_work, std::uint64_t seed) {
  return Matcher(graph, tiles, std::move(wires), grid, finder, seed).run(most_work);
}

}  // namespace netlist::routing
