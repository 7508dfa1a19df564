// Technologies that can be drawn and simulated, but in which no droplet would behave as modelled.
#pragma once

#include <string>
#include <vector>

#include "netlist/technology.h"

namespace netlist {

/// Whole sentences, each of which says what is wrong and what to set. None for a sensible one.
std::vector<std::string> doubts_about(const Technology& technology);

}  // namespace netlist
