// What the router tries, and for how long.
#pragma once

#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/finish/frame.h"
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

}  // namespace netlist::routing
