// Min-Mix: Thies, Urbanski, Thorsen and Amarasinghe, "Abstraction layers for scalable
// microfluidic biocomputing", Natural Computing 7(2), 2008.
//
// Each fluid goes into bin i for every set bit i of its share, and each bin is paired off into the
// next. For two fluids that is the chain that reads the target's bits from the lowest. The tree has
// the least depth, and wastes a droplet at each mixer. No departure.
#include "mixgraph/construct/construct.h"

#include <algorithm>

#include "mixgraph/core/planarity.h"

namespace mixgraph {

NodeId copy_as_tree(const MixingGraph& graph, NodeId id, MixingGraph& trees, std::size_t most) {
  const Node& node = graph.nodes[id];
  if (node.kind == Kind::dispenser || trees.nodes.size() > most) return trees.dispense(node.label);
  const NodeId first = copy_as_tree(graph, node.from[0], trees, most);
  return trees.mix(first, copy_as_tree(graph, node.from[1], trees, most));
}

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

MixingGraph min_mix_graph(const Problem& problem, const std::vector<Ratio>& ratios) {
  if (!problem.limits.planar) return make_together(problem, ratios, min_mix);
  MixingGraph graph;
  for (std::uint32_t t = 0; t < ratios.size(); ++t) {
    Recipes recipes(problem.fluids.size());
    const Order order{recipe_for(ratios[t], recipes, min_mix), t, problem.targets[t].droplets};
    const MixingGraph shared = recipes.graph({order});
    if (is_planar(shared)) {
      recipes.build({order}, graph);
      continue;
    }
    const NodeId last = std::ranges::find(shared.nodes, Kind::reservoir, &Node::kind)->from[0];
    NodeId root = 0;
    for (std::size_t i = 0; i < order.droplets; ++i) {
      if (i % 2 == 0) root = copy_as_tree(shared, last, graph, SIZE_MAX);
      graph.collect(root, t);
    }
  }
  graph.finish();
  return graph;
}

}  // namespace mixgraph
