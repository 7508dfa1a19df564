// A chip as the terminal shows it. The report has the same at length.
#pragma once

#include <string>

#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"
#include "netlist/simulate.h"

namespace synth {

/// Its status, figures and targets, and what to load. A routed chip leads with its verdict, and
/// ends with its pumps and what the verdict rests on.
std::string chip_text(const netlist::Netlist& chip);

/// What each target collected in a run, and how the droplets fared.
std::string simulation_text(const netlist::Netlist& chip, const netlist::Simulation& run);

/// The range of each target under uneven splits.
std::string ranges_text(const netlist::Netlist& chip, const netlist::Margins& margins);

}  // namespace synth
