// Which router draws a chip: the annealer, which needs the fewest vias, or the framed router, which
// keeps a floorplan and scales.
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

/// Its area over that of a layout with short links and no empty cell.
double looseness_of(const Routing& routing, const NetGraph& graph);

}  // namespace netlist::routing
