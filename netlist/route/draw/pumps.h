// What each dispenser of a balanced layout must do.
#pragma once

#include "netlist/netlist.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// Sets the pressures and release times of a chip that has been drawn. Since a delay equals its
/// drop, a droplet reaches each mixer the earlier the higher that mixer's pressure is.
void set_pumps(const NetGraph& graph, const Tiles& tiles, const Layout& layout, Netlist& chip);

}  // namespace netlist::routing
