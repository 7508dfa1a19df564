// A caller's mistakes, which no spec can lead to. Each throws `std::invalid_argument`.
#pragma once

#include <cstddef>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Every mixture has one concentration, or one share for each fluid.
void require_mixtures(const Problem& problem);

/// All that the searches take for granted.
void require_well_formed(const Problem& problem);

/// Each node is of a known kind, and takes droplets only from earlier nodes that give some.
void require_upstream_first(const MixingGraph& graph);

/// Each dispenser is of one of so many fluids.
void require_known_fluids(const MixingGraph& graph, std::size_t fluids);

}  // namespace mixgraph
