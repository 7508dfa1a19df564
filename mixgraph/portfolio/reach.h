// The job `reach`.
#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Searches exhaustively, and where that is too slow by beam and by annealing. Whether targets can
/// be reached is not known to be decidable, so this may find neither a graph nor a proof.
void solve_reach(Search& search);

}  // namespace mixgraph
