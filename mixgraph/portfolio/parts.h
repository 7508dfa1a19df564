// Solves apart the targets that share no fluid but the buffer, and once for all parts of one shape.
//
// No droplet that holds a fluid of one part can reach a target of another, so every graph falls
// into the same parts, and what is proved of them adds up. Parts that also share a solvent or two,
// and the regions of a very large plate, are solved apart as well, but that proves nothing.
#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// For a problem whose targets fix shares. `solve` gets the problems that do not fall apart.
void solve_by_parts(Search& search, void (*solve)(Search&));

}  // namespace mixgraph
