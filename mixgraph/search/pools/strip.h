// Takes a large pool down to a size that the beam can handle, by greedy peels. The time is about
// linear in the pool.
#pragma once

#include <cstddef>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/random.h"
#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {

/// Peels a centred pool, outliers first, until `enough` droplets are off the mean or it finds no
/// more. Droplets that reach the mean stay in `pool` as zeros.
void strip(std::vector<Word>& pool, std::size_t enough, Steps& steps, Random& random,
           Budget& budget);

}  // namespace mixgraph
