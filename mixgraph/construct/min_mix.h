// Min-Mix: Thies, Urbanski, Thorsen and Amarasinghe, "Abstraction layers for scalable
// microfluidic biocomputing", Natural Computing 7(2), 2008.
//
// Each fluid goes into bin i for every set bit i of its share, and each bin is paired off into the
// next. For two fluids that is the chain that reads the target's bits from the lowest. The tree has
// the least depth, and wastes a droplet at each mixer. No departure.
#pragma once

#include <functional>
#include <vector>

#include "mixgraph/core/recipes.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/graph.h"

namespace mixgraph {

/// A method for one droplet: it adds the recipes for a ratio that is not a pure fluid.
using Method = std::function<RecipeId(const Ratio&, Recipes&)>;

RecipeId min_mix(const Ratio& ratio, Recipes& recipes);

/// Makes all droplets together, with equal recipes shared. That is no worse in any cost.
MixingGraph make_together(const Problem& problem, const std::vector<Ratio>& ratios,
                          const Method& method);

/// The recipe for a ratio, which may be a pure fluid.
RecipeId recipe_for(const Ratio& ratio, Recipes& recipes, const Method& method);

/// Makes each target by Min-Mix, apart from the others. Its droplets share their mixers where that
/// is planar, and are otherwise trees.
MixingGraph make_planar(const Problem& problem, const std::vector<Ratio>& ratios);

}  // namespace mixgraph
