#include "netlist/route/spread.h"

#include <vector>

namespace netlist::routing {
namespace {

Cell doubled(Cell cell) { return {2 * cell.x, 2 * cell.y, cell.layer}; }

/// A mixer's joint goes to its doubled place, so its fork falls short of its own. This is the way
/// from the one to the other, through the odd rows and columns that no other track has.
std::vector<Cell> way_from_fork(const Tiles& tiles, const Pose& pose, int pin) {
  const Cell fork = tiles.junction(pin);
  const Cell far = {2 * fork.x, 2 * fork.y + 1};
  if (pin == 3) return {pose.at(fork), pose.at({far.x + 1, fork.y}), pose.at({far.x + 1, far.y})};
  return {pose.at(fork), pose.at(tiles.pin(pin)), pose.at({fork.x - 1, far.y - 1}),
          pose.at({far.x - 1, far.y - 1}), pose.at({far.x - 1, far.y})};
}

}  // namespace

Layout spread(const Network& network, const Tiles& tiles, Layout layout) {
  for (Pose& pose : layout.poses) {
    const Cell joint = doubled(pose.at(tiles.junction(0)));
    const Cell offset = pose.turn(tiles.junction(0));
    pose.origin = {joint.x - offset.x, joint.y - offset.y};
  }
  for (std::size_t net = 0; net < layout.tracks.size(); ++net) {
    Track& track = layout.tracks[net];
    const bool from_fork = network.nets[net].has_set_length();
    std::vector<Cell> cells;
    if (from_fork) {
      cells = way_from_fork(tiles, layout.poses[network.nets[net].mixers[0]], track.pins[0]);
    }
    for (std::size_t i = from_fork ? 1 : 0; i < track.corners.size(); ++i) {
      cells.push_back(doubled(track.corners[i]));
    }
    track.corners = corners_of(cells);
  }
  return layout;
}

}  // namespace netlist::routing
