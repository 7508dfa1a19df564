// The simulated runs that a routed chip's verdict rests on, and what they may cost.
#pragma once

#include <memory>

#include "netlist/simulate.h"

namespace netlist {

/// The chip must be routed and well formed.
SimulatedRuns runs_within_budget(const Netlist& chip);

/// Those that the chip's summary keeps, or else new ones.
std::shared_ptr<const SimulatedRuns> runs_of(const Netlist& chip);

/// Simulates a routed chip anew, and keeps the runs in its summary for all that is written of it.
/// Any other chip is left with none.
void keep_runs(Netlist& chip);

}  // namespace netlist
