// The job `mix`, and any `reach` whose targets are the whole pool at its mean.
#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// The paper's construction. With a tolerance it stops once every droplet is close enough, and a
/// pool that cannot be mixed exactly gets its extremes mixed until it is.
void solve_by_safe_pairs(Search& search);

/// Starts from that, and searches for smaller graphs and for proofs.
void solve_pool(Search& search);

}  // namespace mixgraph
