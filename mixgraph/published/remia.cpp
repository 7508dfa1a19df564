// REMIA: Huang, Liu and Chiang, "Reactant minimization during sample preparation on digital
// microfluidic biochips using skewed mixing trees", ICCAD 2012.
//
// A value that is not a power of two is split into twice its top bit and the rest. The leaves, all
// powers of two, are made by halving the stock, with both halves used where two are needed.
// No departure.
#include "mixgraph/published/published.h"

namespace mixgraph {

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

void run_remia(Search& search) { make_one_at_a_time(search, remia); }

}  // namespace mixgraph
