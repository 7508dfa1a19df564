// From a balanced layout on the grid to the netlist's micrometres.
#pragma once

#include "netlist/netlist.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// Sets every box, port, path and route of `chip`, centred in its size, and turned by a quarter if
/// the layout is upright and the chip is not, or the other way round.
void draw(const NetGraph& graph, const Tiles& tiles, const Layout& layout, Netlist& chip);

}  // namespace netlist::routing
