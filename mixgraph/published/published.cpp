#include "mixgraph/published/published.h"

#include <fmt/core.h>

#include <algorithm>

namespace mixgraph {

RecipeId halved_stock(std::size_t k, Recipes& recipes) {
  RecipeId recipe = 0;
  for (std::size_t i = 0; i < k; ++i) recipe = recipes.mix(recipe, 1);
  return recipe;
}

void make_one_at_a_time(Search& search, const Method& method) {
  const Problem& problem = search.problem;
  const std::vector<Ratio> ratios = simplest_ratios(problem);
  MixingGraph graph;
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    Recipes recipes(problem.fluids.size());
    const RecipeId recipe = recipe_for(ratios[t], recipes, method);
    for (std::size_t i = 0; i < problem.targets[t].droplets; ++i) {
      recipes.build({{recipe, t}}, graph);
      if (graph.nodes.size() <= 2 * max_published_mixers) continue;
      search.remarks.push_back(fmt::format("One droplet at a time, the chip passes {} components.",
                                           2 * max_published_mixers));
      return;
    }
  }
  graph.finish();
  search.offer(std::move(graph));
}

void run_min_mix(Search& search) { make_one_at_a_time(search, min_mix); }

}  // namespace mixgraph
