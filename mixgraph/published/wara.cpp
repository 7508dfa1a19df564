// WARA: Huang, Liu and Lin, "Reactant and waste minimization in multitarget sample preparation on
// digital microfluidic biochips", IEEE TCAD 32(10), 2013. Written from an outline, not from the
// paper.
//
// Builds a REMIA tree for each target, shares equal droplets across the trees, and makes all leaves
// together. It then replaces a value by a mix of two spares wherever that saves reactant.
// Departure: the replacing has a budget, which only jobs of hundreds of targets use up.
#include <algorithm>
#include <map>

#include "mixgraph/published/published.h"

namespace mixgraph {
namespace {

/// Makes the replacement that saves most reactant, and then most waste. False if none saves any.
bool replace_one(Recipes& recipes, const std::vector<Order>& orders,
                 const std::vector<Integer>& values, Budget& budget) {
  const auto depends_on = [&](RecipeId recipe, RecipeId other) {
    budget.spend(static_cast<std::int64_t>(recipes.size() / 16));
    return std::ranges::count(recipes.needed_for({{recipe}}), other) > 0;
  };
  const auto stock_and_buffer = [&] {
    budget.spend(static_cast<std::int64_t>(2 * recipes.size()));
    const std::vector<std::size_t> taken = recipes.demand(orders);
    return std::pair(taken[0], taken[1]);
  };
  const std::vector<std::size_t> taken = recipes.demand(orders);
  std::map<Integer, RecipeId> spares;
  for (RecipeId id = 2; id < taken.size(); ++id) {
    if (taken[id] % 2 == 1) spares.emplace(values[id], id);
  }
  auto least = stock_and_buffer();
  std::optional<std::pair<RecipeId, std::array<RecipeId, 2>>> best;
  for (RecipeId id = 2; id < taken.size() && !budget.exhausted(); ++id) {
    for (const auto& [value, low] : spares) {
      if (taken[id] == 0 || value >= values[id]) break;
      budget.spend(15);
      const auto high = spares.find(2 * values[id] - value);
      if (high == spares.end() || depends_on(low, id) || depends_on(high->second, id)) continue;
      const std::array<RecipeId, 2> before = recipes.from(id);
      recipes.replace(id, {low, high->second});
      if (const auto now = stock_and_buffer(); now < least) {
        least = now;
        best.emplace(id, recipes.from(id));
      }
      recipes.replace(id, before);
    }
  }
  if (best) recipes.replace(best->first, best->second);
  return best.has_value();
}

}  // namespace

MixingGraph wara_graph(Search& search, const std::vector<Ratio>& ratios) {
  // REMIA makes a value in just one way, so equal droplets have one recipe.
  Recipes recipes(2);
  std::vector<Order> orders(ratios.size());
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    orders[t] = {recipe_for(ratios[t], recipes, remia), t, search.problem.targets[t].droplets};
  }
  std::vector<Integer> values = {Integer(1) << std::ranges::max(ratios, {}, &Ratio::bits).bits, 0};
  for (RecipeId id = 2; id < recipes.size(); ++id) {
    values.emplace_back((values[recipes.from(id)[0]] + values[recipes.from(id)[1]]) / 2);
  }
  Budget budget = search.budget(PerEffort{2'000'000, 20'000'000, 400'000'000}.at(search.effort));
  while (replace_one(recipes, orders, values, budget)) {
  }
  search.out_of_budget |= budget.exhausted();
  return recipes.graph(orders);
}

void run_wara(Search& search) { search.offer(wara_graph(search, simplest_ratios(search.problem))); }

}  // namespace mixgraph
