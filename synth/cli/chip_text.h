// A chip as the terminal shows it. The report has the same at length.
#pragma once

#include <string>

#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"

namespace synth {

/// Its status, figures and targets, what to load, and for a routed chip its pumps and fragility.
std::string chip_text(const netlist::Netlist& chip);

/// The range of each target under uneven splits.
std::string ranges_text(const netlist::Netlist& chip, const netlist::Margins& margins);

}  // namespace synth
