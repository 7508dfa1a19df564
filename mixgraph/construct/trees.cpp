#include "mixgraph/construct/trees.h"

#include "mixgraph/construct/min_mix.h"
#include "mixgraph/core/planarity.h"

namespace mixgraph {
namespace {

NodeId build_tree(const Recipes& recipes, RecipeId recipe, MixingGraph& graph) {
  if (recipes.is_fluid(recipe)) return graph.dispense(recipe);
  const NodeId first = build_tree(recipes, recipes.from(recipe)[0], graph);
  return graph.mix(first, build_tree(recipes, recipes.from(recipe)[1], graph));
}

}  // namespace

MixingGraph make_planar(const Problem& problem, const std::vector<Ratio>& ratios) {
  MixingGraph graph;
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    Recipes recipes(problem.fluids.size());
    const Order order{recipe_for(ratios[t], recipes, min_mix), t, problem.targets[t].droplets};
    if (is_planar(recipes.graph({order}))) {
      recipes.build({order}, graph);
      continue;
    }
    NodeId root = 0;
    for (std::size_t i = 0; i < order.droplets; ++i) {
      if (i % 2 == 0) root = build_tree(recipes, order.recipe, graph);
      graph.collect(root, t);
    }
  }
  graph.finish();
  return graph;
}

}  // namespace mixgraph
