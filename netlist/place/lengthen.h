// Makes the droplets of a placed chip meet, with as little added channel as it can.
#pragma once

#include "netlist/netlist.h"

namespace netlist {

/// Moves release times, and lengthens channels only where that is not enough. The wiring must be
/// sound and the timing must pass `can_meet_window`. A netlist whose droplets meet is left as it
/// is.
///
/// Once it is settled which droplet comes last to each mixer, the least added length is a linear
/// program, which is solved exactly. Two such choices are tried: that of the best plan with no
/// window, and that of the best plan in which both droplets may be early.
void lengthen_until_droplets_meet(Netlist& chip);

}  // namespace netlist
