// Chooses the links that must leave layer 0.
#pragma once

#include <vector>

#include "netlist/route/model/layout.h"

namespace netlist::routing {

/// For each net, true for a few links without which the rest is planar. None of them could be put
/// back. If the links that are `lifted` already are such a set, the answer is no larger.
std::vector<bool> crossing_links(const NetGraph& graph, const std::vector<bool>& lifted);

}  // namespace netlist::routing
