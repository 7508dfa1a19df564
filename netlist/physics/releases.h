// When each dispenser gives its droplet, and when that arrives.
#pragma once

#include <vector>

#include "netlist/model/topology.h"
#include "netlist/netlist.h"

namespace netlist {

class Flows;

/// For each channel of a placed chip, the millisecond at which its droplet arrives.
std::vector<Rational> arrival_times(const Netlist& chip, const Topology& topology);

/// The same at the flows of any chip. The first droplet at a joint waits for the second.
std::vector<double> arrival_times(const Netlist& chip, const Topology& topology,
                                  const Flows& flows);

/// Shifts the release times so that each connected part of the chip starts at time zero.
void start_at_zero(Netlist& chip);

/// Sets each dispenser's `pressure_pa`, and its `release_ms` so that the longest wait at any joint
/// is as short as it can be. Returns that wait in milliseconds, which may still be over the window.
/// The chip must pass `validate`, and its flows must be balanced.
double set_pumps(Netlist& chip);

}  // namespace netlist
