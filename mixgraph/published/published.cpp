#include "mixgraph/published/published.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

namespace mixgraph {

RecipeId halved_stock(std::size_t k, Recipes& recipes) {
  RecipeId recipe = 0;
  for (std::size_t i = 0; i < k; ++i) recipe = recipes.mix(recipe, 1);
  return recipe;
}

void make_one_at_a_time(Search& search, const Method& method) {
  const Problem& problem = search.problem;
  const std::vector<Ratio> ratios = simplest_ratios(problem);
  std::map<std::vector<Integer>, std::size_t> group_of;
  std::vector<std::vector<Order>> groups;
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    const auto [group, is_new] = group_of.try_emplace(ratios[t].parts, groups.size());
    if (is_new) groups.emplace_back();
    groups[group->second].push_back({0, t, problem.targets[t].droplets});
  }
  MixingGraph graph;
  for (std::vector<Order>& orders : groups) {
    Recipes recipes(problem.fluids.size());
    const RecipeId recipe = recipe_for(ratios[orders[0].target], recipes, method);
    for (Order& order : orders) order.recipe = recipe;
    recipes.build(orders, graph);
    if (graph.nodes.size() <= 2 * max_published_mixers) continue;
    search.remarks.push_back(fmt::format("One target at a time, the chip passes {} components.",
                                         2 * max_published_mixers));
    return;
  }
  graph.finish();
  search.offer(std::move(graph));
}

void run_min_mix(Search& search) { make_one_at_a_time(search, min_mix); }

}  // namespace mixgraph
