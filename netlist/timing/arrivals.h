// When the droplets of a placed chip arrive, in exact arithmetic.
#pragma once

#include <vector>

#include "netlist/netlist.h"
#include "netlist/wiring.h"

namespace netlist {

/// For each channel, the millisecond at which its droplet arrives.
std::vector<Rational> arrival_times(const Netlist& chip, const Wiring& wiring);

}  // namespace netlist
