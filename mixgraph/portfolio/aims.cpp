#include "mixgraph/portfolio/aims.h"

#include <algorithm>

namespace mixgraph {

std::size_t tasks_of(const Search& search) { return search.effort == Effort::max ? 8 : 4; }

Cost aim_of(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  std::vector<Cost> limited;
  if (problem.limits.waste || problem.job == Job::reach) limited.push_back(Cost::waste);
  if (problem.limits.mixers) limited.push_back(Cost::mixers);
  if (search.traits.has_supply) {
    limited.push_back(Cost::reactant);
  }
  if (!limited.empty() && (!search.solved() || task % 4 == 3)) {
    return limited[task % limited.size()];
  }
  std::vector<Cost> open;
  for (const Cost cost : priorities(problem)) {
    if (cost != Cost::depth) open.push_back(cost);
  }
  // Once the first is at its bound, half of the tasks work on the second.
  const bool is_least = search.counts().of(open[0]) <= search.proved.bounds[open[0]];
  return open[(is_least && task % 2 == 0) || (problem.minimize.size() > 1 && task % 4 == 0) ? 1
                                                                                            : 0];
}

int input_price(const Search& search, Cost cost, const Fluid& fluid) {
  if (cost != Cost::reactant) return cost == Cost::mixers ? 0 : (cost == Cost::waste ? 400 : 200);
  if (fluid.supply && !search.solved()) return 500;
  const std::int64_t dearest =
      std::max<std::int64_t>(1, std::ranges::max(search.problem.fluids, {}, &Fluid::weight).weight);
  return 20 + static_cast<int>(500 * fluid.weight / dearest);
}

std::optional<int> max_depth_for(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  if (search.solved() && std::ranges::count(problem.minimize, Cost::depth) > 0) {
    const std::int64_t now = search.counts().of(Cost::depth);
    if (task % 2 == 1) return std::max(search.proved.bounds[Cost::depth], now - 1);
    if (problem.minimize[0] == Cost::depth) return now;
  }
  return problem.limits.depth;
}

}  // namespace mixgraph
