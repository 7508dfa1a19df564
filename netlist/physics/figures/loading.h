// How much of each fluid a run takes.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// For each fluid, the droplets dispensed in a cycle.
std::vector<std::int64_t> dispensed(const Netlist& chip);

/// For each fluid, the microlitres of it that end in targets over all cycles, rounded to nine
/// places. The wiring must be sound.
std::vector<Rational> used_ul(const Netlist& chip);

/// The microlitres that this many droplets a cycle come to over all cycles.
Rational volume_ul(const Netlist& chip, std::int64_t droplets);

}  // namespace netlist
