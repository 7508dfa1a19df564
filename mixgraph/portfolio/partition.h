// Ways to divide the targets of a blend.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/problem.h"

namespace mixgraph {

/// A plate of more targets is cut into regions, since a move gets slower with the graph's size.
inline constexpr std::size_t max_region_targets = 800;

/// With more, the annealer's moves are several times as slow, and gain a hundredth.
inline constexpr std::size_t max_plate_fluids = 17;

struct Partition {
  /// The targets of each group, in their own order.
  std::vector<std::vector<std::uint32_t>> groups;
  /// No droplet of any graph can serve two groups.
  bool is_independent = false;
};

/// Groups that share only the commonest fluids; or else, for a plate that is too much for the
/// annealer, blocks of wells with the same fluids or compact regions; or else one group.
Partition partition_of(const Problem& problem);

/// The fluids that any of these targets may hold, in rising order.
std::vector<std::uint32_t> fluids_of(const Problem& problem,
                                     const std::vector<std::uint32_t>& targets);

}  // namespace mixgraph
