// A cell more on the longest way out is a cell more for every droplet that enters above it.
#pragma once

#include <vector>

#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// For each net, the droplets of a cycle that one more step of it would hold up, if nets take so
/// many `steps`.
std::vector<double> criticalities(const NetGraph& graph, const Tiles& tiles,
                                  const std::vector<int>& steps);

}  // namespace netlist::routing
