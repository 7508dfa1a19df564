// What the router tries, and for how long.
#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/tiles.h"

namespace netlist::routing {

/// The smallest balanced layout that is found. Only `crossing` links leave layer 0, unless the
/// graph is too large to anneal; then others may, up to twice as many in all.
Layout smallest_layout(const Network& network, const Tiles& tiles,
                       const std::vector<bool>& crossing, const mixgraph::Control& control);

/// The same among those whose cells across and down `fit`, if any is found.
std::optional<Layout> fitting_layout(const Network& network, const Tiles& tiles,
                                     const std::vector<bool>& crossing,
                                     const std::function<bool(int, int)>& fit,
                                     const mixgraph::Control& control);

}  // namespace netlist::routing
