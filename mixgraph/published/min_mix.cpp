// Min-Mix: Thies, Urbanski, Thorsen and Amarasinghe, "Abstraction layers for scalable microfluidic
// biocomputing", Natural Computing 7(2), 2008.
//
// Each fluid goes into bin i for every set bit i of its share, and each bin is paired off into the
// next. For two fluids that is the chain that reads the target's bits from the lowest. The tree has
// the least depth, and wastes a droplet at each mixer. No departure.
#include "mixgraph/published/published.h"

namespace mixgraph {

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

void run_min_mix(Search& search) { make_one_at_a_time(search, min_mix); }

}  // namespace mixgraph
