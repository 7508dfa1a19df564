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

/// What a component holds, in a few words: "0.25 mg/mL", or "salt 5 mM, water 75% of the volume".
/// `units` are a target's.
std::string contents_text(const Netlist& chip, const Mixture& holds,
                          const std::vector<AskedUnit>& units = {});

/// "proved optimal", or how far the bound is.
std::string proof_text(const Summary& summary);

}  // namespace netlist
