// The jobs `dilute` and `blend`.
#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Starts from Min-Mix and the other published methods, with their droplets shared, and then
/// improves on the best by beam, by annealing and by exhaustive search.
void solve_dilution(Search& search);

}  // namespace mixgraph
