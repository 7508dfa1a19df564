// The share of a large job that each of its parts gets, when splits are uneven.
#pragma once

#include <cstddef>
#include <vector>

#include "mixgraph/core/subproblem.h"

namespace mixgraph {

struct RepeatedPart {
  /// It has its share of the whole's droplets, limits and supplies.
  Subproblem part;
  /// Its graph is built this many times.
  std::size_t copies = 1;
};

/// Parts of at most so many targets, and about so many droplets. For `dilute` and `blend`.
std::vector<RepeatedPart> share_out(const Problem& problem, std::size_t targets,
                                    std::size_t droplets);

/// Sends the droplets that no target needs to waste, and finishes the graph.
void drop_surplus(const Problem& problem, MixingGraph& graph);

}  // namespace mixgraph
