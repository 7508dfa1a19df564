#include "netlist/route/start/sketch.h"

#include <algorithm>
#include <cmath>

#include "netlist/route/model/balance.h"

namespace netlist::routing {
namespace {

/// A meander that lacks room gets this much more than it needs, and more each round, since making
/// room lengthens the channels that it must keep up with.
constexpr double first_reserve = 1.1;
constexpr double reserve_growth = 1.03;

/// Traces the channels, once the lanes and bands have their places.
class Tracer {
 public:
  Tracer(const NetGraph& graph, const Tiles& tiles, const Forest& forest, const LaneSweep& sweep,
         const Rooms& rooms)
      : graph_(graph),
        tiles_(tiles),
        forest_(forest),
        sweep_(sweep),
        places_(place_lanes(tiles, sweep, rooms)) {}

  /// The micrometres that a net's room can add.
  [[nodiscard]] double capacity(std::uint32_t net) const {
    const int depth = places_.meander_depths[net];
    return depth == 0 ? 0 : places_.bands[first_lane(net).born].turns * turn_length(depth);
  }

  /// `meanders` has the micrometres to add to each net.
  [[nodiscard]] Layout trace(const std::vector<double>& meanders) const {
    Layout layout;
    for (std::uint32_t mixer = 0; mixer < graph_.mixers(); ++mixer) {
      layout.poses.push_back(pose_of(mixer));
    }
    for (std::uint32_t net = 0; net < graph_.nets.size(); ++net) {
      layout.routes.push_back(route_of(net, meanders[net]));
    }
    return layout;
  }

 private:
  [[nodiscard]] const Lane& first_lane(std::uint32_t net) const {
    return sweep_.lanes[sweep_.first_lanes[net]];
  }

  [[nodiscard]] double turn_length(int depth) const {
    return 2.0 * depth * tiles_.pitch - 4 * tiles_.bend_saving();
  }

  [[nodiscard]] Pose pose_of(std::uint32_t mixer) const {
    const std::uint32_t stem = sweep_.stems[mixer];
    const GridCell corner = {places_.columns[stem] + sweep_.lanes[stem].junction_offset,
                             places_.bands[forest_.nodes[mixer].level].mixers + 1};
    if (!forest_.nodes[mixer].upside_down) return {corner};
    return {{corner.x + tiles_.body.columns - 1, corner.y + tiles_.body.rows - 1}, 2};
  }

  [[nodiscard]] GridCell junction_of(std::uint32_t net, std::uint32_t end) const {
    return pose_of(graph_.nets[net].mixers[end]).at(tiles_.junction(forest_.pins[net][end]));
  }

  /// Adds turns of nearly equal depth, and returns by how much they are too long.
  double add_meander(std::uint32_t net, double length, std::vector<GridCell>& cells) const {
    const int x = cells.back().x;
    const auto turns =
        static_cast<int>(std::ceil(length / turn_length(places_.meander_depths[net])));
    const double straight = length + 4 * turns * tiles_.bend_saving();
    const auto depths = static_cast<int>(std::ceil((straight - negligible_um) / 2 / tiles_.pitch));
    for (int turn = 0; turn < turns; ++turn) {
      const int y = places_.bands[first_lane(net).born].meanders + 2 * turn;
      const int tip = x + (depths + turn) / turns;
      cells.insert(cells.end(), {{x, y}, {tip, y}, {tip, y + 1}, {x, y + 1}});
    }
    return 2.0 * depths * tiles_.pitch - straight;
  }

  [[nodiscard]] Route route_of(std::uint32_t net, double meander) const {
    const Lane& lane = first_lane(net);
    const int x = places_.columns[sweep_.first_lanes[net]];
    Route route = {forest_.pins[net], {}};
    std::vector<GridCell> cells;
    if (graph_.nets[net].role == Role::direct) {
      cells = {{x, places_.bands[lane.born].ports + tiles_.port_length - 1}};
    } else {
      const GridCell start = junction_of(net, lane.end.end);
      cells = {start, {x, start.y}};
    }
    if (meander > negligible_um) route.surplus = add_meander(net, meander, cells);

    const Bands& last = places_.bands[lane.ended];
    if (graph_.nets[net].role != Role::link) {
      cells.push_back({x, last.ports});
    } else {
      const GridCell finish = junction_of(net, 1 - lane.end.end);
      const int far = lane.partner == none ? x : places_.columns[lane.partner];
      if (lane.crosses) {
        const int y = last.crossings + lane.track * (tiles_.via_reach + 1);
        cells.insert(cells.end(), {{x, y}, {x, y, 1}, {far, y, 1}, {far, y}});
      } else if (lane.partner != none) {
        cells.insert(cells.end(), {{x, last.chords + lane.track}, {far, last.chords + lane.track}});
      }
      cells.insert(cells.end(), {{far, finish.y}, finish});
    }
    if (lane.end.end == 1) std::ranges::reverse(cells);
    route.corners = corners_of(cells);
    return route;
  }

  const NetGraph& graph_;
  const Tiles& tiles_;
  const Forest& forest_;
  const LaneSweep& sweep_;
  LanePlaces places_;
};

}  // namespace

Layout sketch(const NetGraph& graph, const Tiles& tiles, const Forest& forest) {
  const LaneSweep sweep = sweep_of(graph, forest);
  const std::vector<double> nothing(graph.nets.size());
  return Tracer(graph, tiles, forest, sweep, {nothing}).trace(nothing);
}

Layout balanced_sketch(const NetGraph& graph, const Tiles& tiles, const Forest& forest,
                       double aspect) {
  const LaneSweep sweep = sweep_of(graph, forest);
  const std::vector<double> nothing(graph.nets.size());
  Rooms rooms = {nothing, aspect};
  for (double reserve = first_reserve;; reserve *= reserve_growth) {
    const Tracer tracer(graph, tiles, forest, sweep, rooms);
    const Layout bare = tracer.trace(nothing);
    std::vector<double> least = nothing;
    for (std::size_t net = 0; net < least.size(); ++net) {
      const Route& route = bare.routes[net];
      least[net] = tiles.drop(graph.nets[net].role, route.pins, tally_of(route.corners));
    }
    const Balance balanced = balance(graph, tiles, least);
    std::vector<double> meanders = nothing;
    bool enough = true;
    for (std::uint32_t net = 0; net < least.size(); ++net) {
      if (!graph.nets[net].has_set_length()) continue;
      meanders[net] = balanced.drops[net] - least[net];
      if (meanders[net] <= std::max(negligible_um, tracer.capacity(net))) continue;
      rooms.lengths[net] = reserve * meanders[net];
      enough = false;
    }
    if (!enough) continue;
    Layout layout = tracer.trace(meanders);
    layout.pressures = balanced.pressures;
    return layout;
  }
}

}  // namespace netlist::routing
