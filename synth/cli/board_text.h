// What the user of a board must do, as the terminal shows it.
#pragma once

#include <string>

#include "netlist/netlist.h"

namespace synth {

/// What to load, the rate, each stop, and where each target ends. The chip must have a run.
std::string board_text(const netlist::Netlist& chip);

}  // namespace synth
