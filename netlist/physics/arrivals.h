// When the droplets of a placed chip arrive, in exact arithmetic.
#pragma once

#include <vector>

#include "netlist/model/topology.h"
#include "netlist/netlist.h"

namespace netlist {

/// For each channel, the millisecond at which its droplet arrives.
std::vector<Rational> arrival_times(const Netlist& chip, const Topology& topology);

/// Shifts the release times so that each connected part of the chip starts at time zero.
void start_at_zero(Netlist& chip);

}  // namespace netlist
