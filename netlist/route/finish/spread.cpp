#include "netlist/route/finish/compact.h"

#include <vector>

namespace netlist::routing {
namespace {

GridCell doubled(GridCell cell) { return {2 * cell.x, 2 * cell.y, cell.layer}; }

/// A mixer's joint goes to its doubled place, so its fork falls short of its own. This is the way
/// from the one to the other, through room that the mixer has left. It keeps out of the odd column
/// beside the body, which a mixer that faces this one would take too.
std::vector<GridCell> way_from_fork(const Tiles& tiles, const Pose& pose, int pin) {
  const GridCell fork = tiles.junction(pin);
  const GridCell far = {2 * fork.x, 2 * fork.y + 1};
  if (pin == 3) {
    return {pose.at(fork), pose.at({far.x, fork.y}), pose.at({far.x, far.y - 1}),
            pose.at({far.x + 1, far.y - 1}), pose.at({far.x + 1, far.y})};
  }
  return {pose.at(fork), pose.at(tiles.pin(pin)), pose.at({fork.x - 1, far.y - 1}),
          pose.at({far.x - 1, far.y - 1}), pose.at({far.x - 1, far.y})};
}

}  // namespace

Layout spread(const NetGraph& graph, const Tiles& tiles, Layout layout) {
  for (Pose& pose : layout.poses) {
    const GridCell joint = doubled(pose.at(tiles.junction(0)));
    const GridCell offset = pose.turn(tiles.junction(0));
    pose.origin = {joint.x - offset.x, joint.y - offset.y};
  }
  for (std::size_t net = 0; net < layout.routes.size(); ++net) {
    Route& route = layout.routes[net];
    const bool from_fork = graph.nets[net].has_set_length();
    std::vector<GridCell> cells;
    if (from_fork) {
      cells = way_from_fork(tiles, layout.poses[graph.nets[net].mixers[0]], route.pins[0]);
    }
    for (std::size_t i = from_fork ? 1 : 0; i < route.corners.size(); ++i) {
      cells.push_back(doubled(route.corners[i]));
    }
    route.corners = corners_of(cells);
  }
  return layout;
}

}  // namespace netlist::routing
