#include "mixgraph/core/traits.h"

#include <algorithm>

namespace mixgraph {

Traits traits_of(const Problem& problem) {
  // Fewer have no rows and columns to share.
  constexpr std::size_t fewest_wells = 4;
  const Limits& limits = problem.limits;
  const bool has_supply = std::ranges::any_of(
      problem.fluids, [](const Fluid& fluid) { return fluid.supply.has_value(); });
  return {
      .has_many_fluids = problem.fluids.size() > 2,
      .has_many_lanes = problem.in_shares && problem.fluids.size() > 2,
      .fixes_shares = problem.in_shares || problem.job == Job::dilute,
      .has_fixed_pool = problem.job == Job::mix || problem.job == Job::reach,
      .has_tolerance = !std::ranges::all_of(problem.targets, &Target::is_exact),
      .has_supply = has_supply,
      .is_limited = has_supply || limits.depth || limits.mixers || limits.waste || limits.planar,
      .is_plate = problem.fluids.size() > 2 && problem.targets.size() >= fewest_wells};
}

}  // namespace mixgraph
