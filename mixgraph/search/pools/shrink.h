// Searches for a smaller perfect mixing of a pool: several openings, each with ever wider beams.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/plan.h"
#include "mixgraph/number.h"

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

}  // namespace mixgraph
