// What the router has to say of a chip. These notices stay with it until it is routed again.
#pragma once

#include <string>
#include <string_view>

#include "netlist/netlist.h"

namespace netlist::routing {

void note(Netlist& chip, std::string sentence);

/// `refusal` is why the chip could not have timed ones.
void note_narrow_outlets(Netlist& chip, std::string_view refusal);

/// Says so if what an outlet collects would stand on the chip as a bead wider than the ports'
/// pitch.
void note_wide_beads(Netlist& chip);

/// Drops the notices and the simulated runs of an earlier routing.
void forget_routing(Summary& summary);

}  // namespace netlist::routing
