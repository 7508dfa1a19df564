// Graphs that never need a crossing.
#pragma once

#include <vector>

#include "mixgraph/core/shares.h"
#include "mixgraph/graph.h"

namespace mixgraph {

/// Makes each target by Min-Mix, apart from the others. Its droplets share their mixers where that
/// is planar, and are otherwise trees.
MixingGraph make_planar(const Problem& problem, const std::vector<Ratio>& ratios);

}  // namespace mixgraph
