// A construction that needs no luck: put the right fluids in one pool, and mix it round after
// round.
//
// Nothing leaves the pool, so its mean is right however the droplets split, and each round brings
// them all nearer to it. It takes some tens of mixers for each droplet of the pool, so it is for
// jobs that the annealer cannot start on.
#pragma once

#include <optional>

#include "mixgraph/core/budget.h"
#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// For a `mix`: a graph that is proved to hold, whatever the limits.
std::optional<MixingGraph> mix_pool_in_rounds(const Problem& problem, Budget& budget);

/// The same for a `dilute` or `blend` of one target. Nothing if it takes too large a pool.
std::optional<MixingGraph> mix_target_in_rounds(const Problem& problem, Budget& budget);

}  // namespace mixgraph
