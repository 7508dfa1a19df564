// What the parts and nets of a drawing ask for: the sizes of their beads, and of the box.
#pragma once

#include <vector>

#include "netlist/route/start/start.h"

namespace netlist::routing {

/// Radii and lengths, in cells.
struct BeadSizes {
  /// With so many cells of `lane` around a mixer.
  BeadSizes(const Tiles& tiles, double lane);

  /// Of each of a mixer's two beads, and the distance between them.
  double mixer;
  double body_length;
  double port;
  /// Half of what two ports keep between their centres.
  double port_keeps;
  double via;
};

struct Demand {
  /// The cells that parts and channels would fill.
  double filled = 0;
  Vec box;
  /// For each net: the cells that the beads of its meander should cover, and the droplets that a
  /// step more of it would hold up.
  std::vector<double> rooms;
  std::vector<double> criticalities;
};

/// Of about so many cells, unless the job sets or limits it.
Vec box_for(const Job& job, double cells);

/// For strings of these `lengths`. The box has `room` times the cells that they would fill, and
/// their meanders share what the hard beads leave of it.
Demand demand_of(const Job& job, const BeadSizes& sizes, const std::vector<double>& lengths,
                 const std::vector<bool>& lifted, double room);

}  // namespace netlist::routing
