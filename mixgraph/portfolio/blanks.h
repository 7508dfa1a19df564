// Sets aside the blanks, and any other target that only a pure fluid serves. No mixer can make such
// a droplet, so in every graph it is one dispenser and one reservoir, apart from all the rest.
#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Runs `solve` on the other targets. Its graph and its proofs carry over.
void solve_without_blanks(Search& search, void (*solve)(Search&));

}  // namespace mixgraph
