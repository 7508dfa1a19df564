// The simulated run of a routed chip, for the report's player.
#pragma once

#include "netlist/core/text/printer.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/netlist.h"

namespace netlist {

/// The element that droplets.js plays from. A long run is cut to its first cycles.
void write_droplet_run(const Netlist& chip, const Palette& palette, Printer& out);

}  // namespace netlist
