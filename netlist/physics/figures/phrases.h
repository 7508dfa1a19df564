// A chip's figures as people read them, in the terminal and in reports.
#pragma once

#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// The counts and totals as people read them, each after its name.
std::vector<std::pair<std::string_view, std::string>> headline_figures(const Netlist& chip);

/// What a component holds, in a few words: "0.25 mg/mL", or "a 25%, water 75%".
std::string contents_text(const Netlist& chip, const Mixture& holds);

/// "proved optimal", or how far the bound is.
std::string proof_text(const Summary& summary);

}  // namespace netlist
