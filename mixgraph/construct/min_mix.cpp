#include "mixgraph/construct/min_mix.h"

#include <algorithm>

#include "mixgraph/core/planarity.h"

namespace mixgraph {
namespace {

NodeId build_tree(const Recipes& recipes, RecipeId recipe, MixingGraph& graph) {
  if (recipes.is_fluid(recipe)) return graph.dispense(recipe);
  const NodeId first = build_tree(recipes, recipes.from(recipe)[0], graph);
  return graph.mix(first, build_tree(recipes, recipes.from(recipe)[1], graph));
}

}  // namespace

RecipeId min_mix(const Ratio& ratio, Recipes& recipes) {
  std::vector<RecipeId> bin;
  for (std::size_t bit = 0; bit < ratio.bits; ++bit) {
    for (RecipeId fluid = 0; fluid < ratio.parts.size(); ++fluid) {
      if (mpz_tstbit(ratio.parts[fluid].get_mpz_t(), bit) != 0) bin.push_back(fluid);
    }
    for (std::size_t i = 0; i < bin.size(); i += 2) bin[i / 2] = recipes.mix(bin[i], bin[i + 1]);
    bin.resize(bin.size() / 2);
  }
  return bin[0];
}

RecipeId recipe_for(const Ratio& ratio, Recipes& recipes, const Method& method) {
  if (ratio.bits > 0) return method(ratio, recipes);
  return static_cast<RecipeId>(std::ranges::find(ratio.parts, 1) - ratio.parts.begin());
}

MixingGraph make_together(const Problem& problem, const std::vector<Ratio>& ratios,
                          const Method& method) {
  Recipes recipes(problem.fluids.size());
  std::vector<Order> orders;
  orders.reserve(ratios.size());
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    orders.push_back({recipe_for(ratios[t], recipes, method), t, problem.targets[t].droplets});
  }
  return recipes.graph(orders);
}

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
