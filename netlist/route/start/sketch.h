// A first layout, by a construction that cannot fail: the forest's sweep, drawn as it stands.
#pragma once

#include "netlist/route/model/tiles.h"
#include "netlist/route/start/forest.h"

namespace netlist::routing {

/// With no meanders, and so not balanced.
Layout sketch(const NetGraph& graph, const Tiles& tiles, const Forest& forest);

/// Gives each meander room, which lengthens other channels, until all have enough. That ends, since
/// room grows with the square of the chip's side and lengths in proportion to it. The meanders of
/// a level together are `aspect` times as wide as high.
Layout balanced_sketch(const NetGraph& graph, const Tiles& tiles, const Forest& forest,
                       double aspect = 1);

}  // namespace netlist::routing
