#include "mixgraph/core/recipes.h"

#include <algorithm>

namespace mixgraph {

RecipeId Recipes::mix(RecipeId a, RecipeId b) {
  if (a == b) return a;
  const auto [entry, is_new] = known_.try_emplace({std::min(a, b), std::max(a, b)});
  if (is_new) entry->second = mix_apart(a, b);
  return entry->second;
}

RecipeId Recipes::mix_apart(RecipeId a, RecipeId b) {
  from_.push_back({a, b});
  return static_cast<RecipeId>(from_.size() - 1);
}

std::vector<RecipeId> Recipes::needed_for(const std::vector<Order>& orders) const {
  std::vector<bool> listed(size());
  std::vector<RecipeId> list;
  std::vector<RecipeId> open;
  const auto is_ready = [&](RecipeId recipe) { return is_fluid(recipe) || listed[recipe]; };
  for (const Order& order : orders) {
    for (open = {order.recipe}; !open.empty();) {
      const RecipeId top = open.back();
      if (is_ready(top)) {
        open.pop_back();
      } else if (const auto* waiting = std::ranges::find_if_not(from_[top], is_ready);
                 waiting != from_[top].end()) {
        open.push_back(*waiting);
      } else {
        listed[top] = true;
        list.push_back(top);
      }
    }
  }
  return list;
}

std::vector<std::size_t> Recipes::demand(const std::vector<Order>& orders) const {
  std::vector<std::size_t> taken(size());
  for (const Order& order : orders) taken[order.recipe] += order.droplets;
  const std::vector<RecipeId> list = needed_for(orders);
  for (auto recipe = list.rbegin(); recipe != list.rend(); ++recipe) {
    for (const RecipeId ingredient : from_[*recipe]) taken[ingredient] += (taken[*recipe] + 1) / 2;
  }
  return taken;
}

void Recipes::build(const std::vector<Order>& orders, MixingGraph& graph) const {
  const std::vector<std::size_t> taken = demand(orders);
  std::vector<std::vector<NodeId>> ready(size());
  const auto take = [&](RecipeId recipe) {
    if (is_fluid(recipe)) return graph.dispense(recipe);
    const NodeId node = ready[recipe].back();
    ready[recipe].pop_back();
    return node;
  };
  for (const RecipeId recipe : needed_for(orders)) {
    while (ready[recipe].size() < taken[recipe]) {
      const NodeId first = take(from_[recipe][0]);
      const NodeId second = take(from_[recipe][1]);
      ready[recipe].insert(ready[recipe].end(), 2, graph.mix(first, second));
    }
  }
  for (const Order& order : orders) {
    for (std::size_t i = 0; i < order.droplets; ++i) {
      graph.collect(take(order.recipe), order.target);
    }
  }
}

MixingGraph Recipes::graph(const std::vector<Order>& orders) const {
  MixingGraph graph;
  build(orders, graph);
  graph.finish();
  return graph;
}

}  // namespace mixgraph
