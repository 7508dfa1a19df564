#include <algorithm>

#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

Cost aim_of(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  std::vector<Cost> limited;
  if (problem.limits.waste || problem.job == Job::reach) limited.push_back(Cost::waste);
  if (problem.limits.mixers) limited.push_back(Cost::mixers);
  if (search.traits.has_supply) limited.push_back(Cost::reactant);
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
  // An input is two components, with its waste. As a cost of its own it outweighs several mixers,
  // and even a buffer costs a little, or the graph would grow for nothing.
  constexpr int as_components = 2 * mixer_price;
  constexpr int as_waste = 4 * mixer_price;
  constexpr int as_reactant = 5 * mixer_price;
  constexpr int as_buffer = mixer_price / 5;
  if (cost == Cost::mixers) return 0;
  if (cost != Cost::reactant) return cost == Cost::waste ? as_waste : as_components;
  if (fluid.supply && !search.solved()) return as_reactant;
  const std::int64_t dearest =
      std::max<std::int64_t>(1, std::ranges::max(search.problem.fluids, {}, &Fluid::weight).weight);
  return as_buffer + static_cast<int>(as_reactant * fluid.weight / dearest);
}

}  // namespace mixgraph
