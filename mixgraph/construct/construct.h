// Graphs and plans that need no search. Each file says how its own are made.
#pragma once

#include <cstddef>
#include <functional>
#include <optional>
#include <vector>

#include "mixgraph/core/pool.h"
#include "mixgraph/core/recipes.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/core/subproblem.h"

namespace mixgraph {

/// A method for one droplet: it adds the recipes for a ratio that is not a pure fluid.
using Method = std::function<RecipeId(const Ratio&, Recipes&)>;

RecipeId min_mix(const Ratio& ratio, Recipes& recipes);

/// Makes all droplets together, with equal recipes shared. That is no worse in any cost.
MixingGraph make_together(const Problem& problem, const std::vector<Ratio>& ratios,
                          const Method& method);

/// The recipe for a ratio, which may be a pure fluid.
RecipeId recipe_for(const Ratio& ratio, Recipes& recipes, const Method& method);

/// Makes the droplet of a node again in `trees`, with no mixer shared. It gives up, and leaves
/// `trees` of no use, once that has over `most` nodes.
NodeId copy_as_tree(const MixingGraph& graph, NodeId id, MixingGraph& trees, std::size_t most);

/// By Min-Mix. Where the graph must be planar, each target is made apart from the others: its
/// droplets share their mixers if that is planar, and are otherwise trees.
MixingGraph min_mix_graph(const Problem& problem, const std::vector<Ratio>& ratios);

/// A plate whose wells are each the mean of two halves.
struct Axes {
  /// The halves, and the wells that cannot be halved. It has the fluids of the whole, and what is
  /// left of its limit on depth.
  Problem halves;
  /// Makes the wells, with the targets of `halves` as its steps.
  Stage blending;

  /// A graph for the whole, from one for `halves`.
  [[nodiscard]] MixingGraph on_top_of(MixingGraph graph) const;
};

/// For a problem in shares. Nothing if no fluid makes up the volume, or most wells are too strong.
std::optional<Axes> axes_of(const Problem& problem);

/// Mixes a centred pool that is mixable, with at most one extra bit of precision.
Plan mix_by_safe_pairs(const std::vector<Integer>& pool);

/// Mixes the weakest droplet with the strongest until all lie from `low` to `high`. Each mix takes
/// at least 1/(2n) off the pool's variance, so this ends if the mean lies strictly between the two.
/// Gives up when the plan would pass `most` mixes.
std::optional<Plan> mix_extremes(const std::vector<Rational>& pool, const Rational& low,
                                 const Rational& high, std::size_t most);

/// The same with no crossing: the droplets stand in a ring, and the neighbours that differ most are
/// mixed. That takes more mixers, and time in proportion to the pool for each.
std::optional<Plan> mix_neighbours(const std::vector<Rational>& pool, const Rational& low,
                                   const Rational& high, std::size_t most);

/// Fits a plan to the range from `low` to `high`: cuts it at the first point where all droplets lie
/// within, goes on with the extremes if there is none, and drops last mixes that are not needed.
Plan fit_to_range(Plan plan, std::vector<Rational> pool, const Rational& low, const Rational& high);

/// Each droplet's distance from the mean in whole steps, rounded so that the sum stays zero. A mix
/// averages the errors of rounding too, so a plan that mixes this perfectly leaves the pool itself
/// within about half a step of its mean.
std::vector<Rational> rounded_about_mean(const std::vector<Rational>& pool, const Rational& mean,
                                         const Rational& step);

}  // namespace mixgraph
