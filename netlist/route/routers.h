// The two routers, and the choice between them.
#pragma once

#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/finish/compact.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// The smallest balanced layout that is found. No more links leave layer 0 than are `crossing`,
/// or on a tangled graph twice as many.
Layout smallest_layout(const NetGraph& graph, const Tiles& tiles, const std::vector<bool>& crossing,
                       const mixgraph::Control& control);

/// The same among those whose cells across and down `fits` accepts, if any is found.
std::optional<Layout> fitting_layout(const NetGraph& graph, const Tiles& tiles,
                                     const std::vector<bool>& crossing, const SizeLimit& fits,
                                     const mixgraph::Control& control);

// Lays a chip out in its own frame: global placement, legal ports, negotiated routing, and then
// length matching. It keeps a floorplan and scales to large chips, but may use vias where a planar
// drawing needs none.

/// The chip's technology must have its defaults. If `is_limited`, the layout keeps to the size that
/// it allows, and has that size if it is exact. Nothing if none is found. Throws `Unroutable` for
/// places that cannot all hold.
std::optional<Layout> framed_layout(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                    bool is_limited, const mixgraph::Control& control);

// Which router draws a chip: the annealer, which needs the fewest vias, or the framed router, which
// keeps a floorplan and scales.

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
