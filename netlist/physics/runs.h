// The simulated runs that a routed chip's verdict rests on, and what they may cost.
#pragma once

#include "netlist/simulate.h"

namespace netlist {

/// The chip must be routed and well formed.
SimulatedRuns runs_within_budget(const Netlist& chip);

/// Unless its technology states a period, gives the chip the shortest of the default and its
/// doublings at which the run works by both laws of drag. If none does, it takes the shortest that
/// comes about as near as any.
void choose_period(Netlist& chip);

}  // namespace netlist
