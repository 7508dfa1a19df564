// Release times and lengths at which the droplets of a placed chip meet.
#pragma once

#include <vector>

#include "netlist/model/topology.h"
#include "netlist/netlist.h"

namespace netlist {

/// Sets the release times so that each mixer's droplets arrive at `planned`, which gives for each
/// mixer the micrometres that a droplet has travelled by then. The channels' lengths must already
/// fit that plan but for rounding: a droplet that comes over `slack_ms` early gets a longer
/// channel. Each connected part of the chip starts at time zero.
void schedule(Netlist& chip, const Topology& topology, const std::vector<Length>& planned,
              const Rational& slack_ms);

/// Moves release times, and lengthens channels only where that is not enough. The wiring must be
/// sound and the timing must pass `can_meet_window`. A netlist whose droplets meet is left as it
/// is.
///
/// Once it is settled which droplet comes last to each mixer, the least added length is a linear
/// program, which is solved exactly. Two such choices are tried: that of the best plan with no
/// window, and that of the best plan in which both droplets may be early.
void lengthen_until_droplets_meet(Netlist& chip);

}  // namespace netlist
