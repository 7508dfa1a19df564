// Exhaustive search for any job. It asks, for each cost in turn, whether any graph does better than
// the best so far, and so either finds one or raises what is proved.
#pragma once

#include <cstddef>
#include <cstdint>

#include "mixgraph/core/search.h"

namespace mixgraph {

/// With `max_bits`, no droplet is finer than that. The search is then far smaller and may find
/// what the full one cannot, but where the cap bites it proves nothing, and leaves a remark
/// instead.
void exhaust(Search& search, std::int64_t work, std::size_t max_bits = SIZE_MAX);

/// A beam over the same pools, for a graph within the limits that has fewer mixers than the best.
void probe(Search& search, std::int64_t work);

}  // namespace mixgraph
