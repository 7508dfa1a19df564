// Finds a floorplan within the technology's substrate or largest size, either way round.
#pragma once

#include "netlist/place/floorplan.h"

namespace netlist {

struct Fit {
  Floorplan plan;
  /// By a quarter.
  bool turned = false;
  /// The chip's size: the substrate's if the plan fits one, and else the plan's as it is turned.
  Point outline;
};

/// If no plan fits, the nearest of those that are found whatever the limits. So its size is
/// accepted when it is given as the limit.
Fit fit_floor(const CellGraph& graph, const Technology& technology);

}  // namespace netlist
