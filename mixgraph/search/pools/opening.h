// The first mixes for a pool whose mean has more bits than its droplets.
//
// No small group of such droplets can average to the mean. Doubling trees spread the missing
// fraction until one droplet in `group` carries it, so that any carrier and `group` - 1 inputs can.
#pragma once

#include <vector>

#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {

/// Applies the mixes to a centred pool. Empty if there is no need for them. The last doubling is
/// done for only `percent` of the carriers, since some peels do it along the way.
Steps spread_fraction(std::vector<Word>& pool, Word group, std::size_t percent);

}  // namespace mixgraph
