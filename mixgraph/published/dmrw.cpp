// DMRW: Roy, Bhattacharya and Chakrabarty, "Optimization of dilution and mixing of biochemical
// samples using digital microfluidic biochips", IEEE TCAD 29(11), 2010.
//
// Bisects the range from buffer to stock toward the target, each time mixing the two bounds, and
// then counts backward how often each value is needed. Departure: the paper's rotary mixer takes
// k:k droplets in one step, which is k mixers here.
#include "mixgraph/published/published.h"

namespace mixgraph {

RecipeId dmrw(const Ratio& ratio, Recipes& recipes) {
  RecipeId below = 1;
  RecipeId above = 0;
  for (std::size_t bit = ratio.bits - 1; bit > 0; --bit) {
    const RecipeId middle = recipes.mix(below, above);
    (mpz_tstbit(ratio.parts[0].get_mpz_t(), bit) != 0 ? below : above) = middle;
  }
  return recipes.mix(below, above);
}

void run_dmrw(Search& search) { make_one_at_a_time(search, dmrw); }

}  // namespace mixgraph
