#include "mixgraph/construct/replicate.h"

#include "mixgraph/core/recipes.h"

namespace mixgraph {

MixingGraph replicate(const MixingGraph& graph, const Problem& problem) {
  Recipes recipes(problem.fluids.size());
  std::vector<RecipeId> recipe_of;
  recipe_of.reserve(graph.nodes.size());
  std::vector<std::vector<RecipeId>> sources(problem.targets.size());
  for (const Node& node : graph.nodes) {
    recipe_of.push_back(node.kind == Kind::mixer
                            ? recipes.mix(recipe_of[node.from[0]], recipe_of[node.from[1]])
                            : node.label);
    if (node.kind == Kind::reservoir) sources[node.label].push_back(recipe_of[node.from[0]]);
  }
  std::vector<Order> orders;
  for (std::uint32_t t = 0; t < sources.size(); ++t) {
    std::size_t left = problem.targets[t].droplets;
    for (std::size_t i = 0; left > 0; ++i) {
      const std::size_t droplets = (left - 1) / (sources[t].size() - i) + 1;
      orders.push_back({sources[t][i], t, droplets});
      left -= droplets;
    }
  }
  return recipes.graph(orders);
}

}  // namespace mixgraph
