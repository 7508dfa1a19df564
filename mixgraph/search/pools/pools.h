// The searches for a smaller perfect mixing of a pool. None proves anything.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/random.h"
#include "mixgraph/number.h"
#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {

struct ShrinkOptions {
  /// For each of the four openings.
  std::int64_t work = 0;
  /// A plan must have fewer.
  std::size_t mixers_to_beat = 0;
  /// Depth is only steered by, so a plan may pass it.
  std::optional<int> max_depth;
  std::uint64_t seed = 0;
};

/// The best plan of each opening for a centred pool. `known` mixes it; where the values are too
/// long for machine words, the plans start as `known` does, until they fit. The openings draw their
/// budgets from `parent`.
std::vector<Plan> shrink(const std::vector<Integer>& pool, const Plan& known,
                         const ShrinkOptions& options, const Budget& parent);

/// The centred pool is small enough, and its values fit in words with room for the bits to come.
bool suits_relations(const std::vector<Integer>& pool);

std::optional<Plan> mix_by_relations(const std::vector<Integer>& pool, std::size_t mixers_to_beat,
                                     Budget& budget);

/// Peels a centred pool, outliers first, until `enough` droplets are off the mean or it finds no
/// more. Droplets that reach the mean stay in `pool` as zeros.
void strip(std::vector<Word>& pool, std::size_t enough, Steps& steps, Random& random,
           Budget& budget);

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
