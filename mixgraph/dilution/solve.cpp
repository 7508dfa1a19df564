#include "mixgraph/dilution/solve.h"
#include "mixgraph/dilution/anneal.h"
#include "mixgraph/published/published.h"
#include "mixgraph/tune.h"
namespace mixgraph {
void solve_dilution(Search& search) {
  const Problem& problem = search.problem;
  const auto ratios = simplest_ratios(problem);
  search.offer(make_together(problem, ratios, min_mix));
  const std::size_t bits = std::ranges::max(ratios, {}, &Ratio::bits).bits;
  const Grid grid = grid_of(problem, bits + tune("EXTRA", 1));
  const Cost c = problem.minimize[0];
  int m = tune("PM", c == Cost::mixers ? 100 : c == Cost::waste ? 20 : 60), in = tune("PI", c == Cost::mixers ? 10 : c==Cost::waste ? 150 : 120);
  const int rounds = tune("ROUNDS", 1);
  const MixingGraph start = search.graph();
  for (int r = 0; r < rounds; ++r) search.offer(anneal(start, problem, grid, {{m, std::vector<int>(problem.fluids.size(), in), 150}, tune("HOT", 30), tune("COLD", 10), {}, std::uint64_t(r + tune("SEED", 0))}, {std::int64_t(tune("WORK", 1e8) / rounds), search.control}).best);
}
}
