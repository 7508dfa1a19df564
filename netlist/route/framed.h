// Lays a chip out in its own frame: global placement, legal ports, negotiated routing, and then
// length matching. It keeps a floorplan and scales to large chips, but may use vias where a planar
// drawing needs none.
#pragma once

#include <optional>

#include "mixgraph/control.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// The chip's technology must have its defaults. If `is_limited`, the layout keeps to the size that
/// it allows, and has that size if it is exact. Nothing if none is found. Throws `Unroutable` for
/// places that cannot all hold.
std::optional<Layout> framed_layout(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                    bool is_limited, const mixgraph::Control& control);

}  // namespace netlist::routing
