// How much of each fluid a run takes.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// For each fluid, the droplets dispensed in a cycle.
std::vector<std::int64_t> dispensed(const Netlist& chip);

/// The microlitres that this many droplets a cycle come to over all cycles.
Rational volume_ul(const Netlist& chip, std::int64_t droplets);

}  // namespace netlist
