#include "mixgraph/published/published.h"

#include <fmt/core.h>

#include <map>

namespace mixgraph {
namespace {

/// The most components that a published method may lay down.
constexpr std::size_t max_published_components = 1'000'000;

/// The recipe for 2^-k of the stock, by halving.
RecipeId halved_stock(std::size_t k, Recipes& recipes) {
  RecipeId recipe = 0;
  for (std::size_t i = 0; i < k; ++i) recipe = recipes.mix(recipe, 1);
  return recipe;
}

}  // namespace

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
    if (graph.nodes.size() <= max_published_components) continue;
    search.remarks.push_back(fmt::format("One target at a time, the chip passes {} components.",
                                         max_published_components));
    return;
  }
  graph.finish();
  search.offer(std::move(graph));
}

// DMRW: Roy, Bhattacharya and Chakrabarty, "Optimization of dilution and mixing of biochemical
// samples using digital microfluidic biochips", IEEE TCAD 29(11), 2010.
//
// Bisects the range from buffer to stock toward the target, each time mixing the two bounds, and
// then counts backward how often each value is needed. Departure: the paper's rotary mixer takes
// k:k droplets in one step, which is k mixers here.
RecipeId dmrw(const Ratio& ratio, Recipes& recipes) {
  RecipeId below = 1;
  RecipeId above = 0;
  for (std::size_t bit = ratio.bits - 1; bit > 0; --bit) {
    const RecipeId middle = recipes.mix(below, above);
    (mpz_tstbit(ratio.parts[0].get_mpz_t(), bit) != 0 ? below : above) = middle;
  }
  return recipes.mix(below, above);
}

// REMIA: Huang, Liu and Chiang, "Reactant minimization during sample preparation on digital
// microfluidic biochips using skewed mixing trees", ICCAD 2012.
//
// A value that is not a power of two is split into twice its top bit and the rest. The leaves, all
// powers of two, are made by halving the stock, with both halves used where two are needed.
// No departure.
RecipeId remia(const Ratio& ratio, Recipes& recipes) {
  std::vector<RecipeId> leaves;
  Integer rest = ratio.parts[0];
  while (mpz_popcount(rest.get_mpz_t()) > 1) {
    const std::size_t top = bit_length(rest);
    leaves.push_back(halved_stock(ratio.bits - top, recipes));
    rest = 2 * rest - (Integer(1) << top);
  }
  RecipeId recipe = halved_stock(ratio.bits + 1 - bit_length(rest), recipes);
  for (auto leaf = leaves.rbegin(); leaf != leaves.rend(); ++leaf) {
    recipe = recipes.mix(*leaf, recipe);
  }
  return recipe;
}

}  // namespace mixgraph
