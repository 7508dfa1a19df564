// Finds mixes after which one droplet is a given weighted mean of the pool, with no droplet wasted.
//
// The two halves of a mix are alike, so a mean whose weights on two slots are equal can be had by
// mixing those first, and then sharing their weight between them in any way. A beam does so until
// all the weight lies on one slot. It proves nothing.
#pragma once

#include <vector>

#include "mixgraph/core/plan.h"
#include "mixgraph/search/pools/lattice.h"

namespace mixgraph {

/// The shortest plans, of under `max_mixes`, that it finds for any of `goals`, which have one
/// total.
std::vector<Plan> realize(const std::vector<Weighting>& goals, std::size_t slots, std::size_t width,
                          std::size_t max_mixes, Budget& budget);

}  // namespace mixgraph
