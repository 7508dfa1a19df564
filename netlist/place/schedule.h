// Sets release times.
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

}  // namespace netlist
