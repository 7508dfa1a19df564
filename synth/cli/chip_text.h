// A chip as the terminal shows it. The report has the same at length.
#pragma once

#include <string>

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"
#include "netlist/simulate.h"

namespace synth {

/// Its verdict, figures and wells, and what to load.
std::string chip_text(const netlist::Netlist& chip, const netlist::Figures& figures);

/// What to load, the rate, each stop, and where each target ends. The chip must have a run.
std::string board_text(const netlist::Netlist& chip);

/// What each well collected in a run, and how the droplets fared.
std::string simulation_text(const netlist::Netlist& chip, const netlist::Simulation& run);

/// The range of each target at the errors of `accuracy`.
std::string ranges_text(const netlist::Netlist& chip, const netlist::Accuracy& accuracy);

}  // namespace synth
