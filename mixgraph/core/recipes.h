// Says how each value is made, and leaves the counting to later: a value that is needed m times
// takes ceil(m/2) mixers, each of which needs its two ingredients once more.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <map>
#include <vector>

#include "mixgraph/graph.h"

namespace mixgraph {

/// The fluids come first, each under its own index.
using RecipeId = std::uint32_t;

/// So many droplets of a recipe, for a target.
struct Order {
  RecipeId recipe = 0;
  std::uint32_t target = 0;
  std::size_t droplets = 1;
};

class Recipes {
 public:
  explicit Recipes(std::size_t fluids) : fluids_(fluids), from_(fluids) {}

  /// The recipe that mixes `a` with `b`, which is made once however often it is asked for.
  RecipeId mix(RecipeId a, RecipeId b);

  /// The same, but shared with no other.
  RecipeId mix_apart(RecipeId a, RecipeId b);

  /// Makes `recipe` in another way, from two that do not depend on it.
  void replace(RecipeId recipe, std::array<RecipeId, 2> from) { from_[recipe] = from; }

  [[nodiscard]] std::size_t size() const { return from_.size(); }
  [[nodiscard]] bool is_fluid(RecipeId recipe) const { return recipe < fluids_; }
  [[nodiscard]] std::array<RecipeId, 2> from(RecipeId recipe) const { return from_[recipe]; }

  /// The mixed recipes that `orders` depend on, ingredients first.
  [[nodiscard]] std::vector<RecipeId> needed_for(const std::vector<Order>& orders) const;

  /// The droplets of each recipe that are taken. An odd number leaves a spare.
  [[nodiscard]] std::vector<std::size_t> demand(const std::vector<Order>& orders) const;

  /// Adds what `orders` take to a graph, which is still to be finished.
  void build(const std::vector<Order>& orders, MixingGraph& graph) const;

  [[nodiscard]] MixingGraph graph(const std::vector<Order>& orders) const;

 private:
  std::size_t fluids_;
  std::vector<std::array<RecipeId, 2>> from_;
  std::map<std::array<RecipeId, 2>, RecipeId> known_;
};

}  // namespace mixgraph
