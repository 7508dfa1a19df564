// Turns a graph into one for other numbers of droplets of the same targets.
#pragma once

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Each target's droplets are spread over the reservoirs that `graph` has for it. A mixer is built
/// as often as it is then needed, and not at all if it is not.
MixingGraph replicate(const MixingGraph& graph, const Problem& problem);

}  // namespace mixgraph
