// The tiles and the frame in which a chip is laid out, and the refusals when it does not fit.
#pragma once

#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

struct Routing {
  Tiles tiles;
  Layout layout;
  /// Of the chip, with its margin.
  Point size;
};

/// The chip's technology must have its defaults. `crossing` has the links that must leave layer 0.
/// Throws `DoesNotFit`, and `Unroutable` for a floorplan that cannot hold.
Routing best_routing(const Netlist& chip, const NetGraph& graph, const std::vector<bool>& crossing,
                     const mixgraph::Control& control);

/// In square millimetres.
double least_area_of(const Netlist& chip);

}  // namespace netlist::routing
