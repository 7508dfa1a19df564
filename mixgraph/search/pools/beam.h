// A beam search for perfect mixing with few mixers. It proves nothing.
//
// A move is one mix or one peel. Pools are compared only with those that have taken as many mixers
// and have as many droplets left, and among those by the bits that are left: the spread of the
// droplets over the finest step among them. Each is also finished by pairing, in case that is best.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>

#include "mixgraph/core/budget.h"
#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {

struct PoolBeamOptions {
  /// The work for each count of mixers and of droplets left. Time grows in proportion.
  std::int64_t width = 0;
  /// In bits, for each pair of equal droplets. Twins save mixers, but narrow the choice.
  double twin_price = 0;
  /// A plan must have fewer.
  std::size_t mixers_to_beat = 0;
  std::optional<int> max_depth;
  std::uint64_t seed = 0;
};

/// The steps that finish `start`, if it finds any within the options.
std::optional<Steps> mix_by_beam(const UnmixedPool& start, const PoolBeamOptions& options,
                                 Budget& budget);

}  // namespace mixgraph
