// Perfect mixing of a few droplets of many bits, by meeting in the middle. It proves nothing.
//
// Such a pool is easy once two droplets are at the mean, and no small peel gets them there. So one
// side lists the weighted means of the pool that are exactly its mean, and the other looks for
// mixes that make one of those. What is left is paired off, or treated in the same way.
#pragma once

#include <optional>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/plan.h"
#include "mixgraph/number.h"

namespace mixgraph {

/// The centred pool is small enough, and its values fit in words with room for the bits to come.
bool suits_relations(const std::vector<Integer>& pool);

std::optional<Plan> mix_by_relations(const std::vector<Integer>& pool, std::size_t mixers_to_beat,
                                     Budget& budget);

}  // namespace mixgraph
