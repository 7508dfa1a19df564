#include "mixgraph/dilution/solve.h"

#include <algorithm>

#include "mixgraph/dilution/improve.h"
#include "mixgraph/published/published.h"
#include "mixgraph/reach/exhaust.h"

namespace mixgraph {
namespace {

void offer_published(Search& search, const std::vector<Ratio>& ratios) {
  const Problem& problem = search.problem;
  if (problem.job != Job::dilute) return;
  if (search.effort == Effort::fast) {
    search.offer(make_together(problem, ratios, dmrw));
    search.offer(make_together(problem, ratios, remia));
    if (std::optional<MixingGraph> graph = mitra_graph(problem, ratios))
      search.offer(std::move(*graph));
  }
  // These two have budgets, which grow with the effort.
  if (!search.finished()) search.offer(make_together(problem, ratios, gorma(search)));
  if (!search.finished()) search.offer(wara_graph(search, ratios));
}

void improve(Search& search, const MixingGraph& plain) {
  const Problem& problem = search.problem;
  const auto bits = static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
  const auto droplets = static_cast<std::int64_t>(problem.target_droplets());
  if (problem.job == Job::dilute && droplets == 1) {
    const std::int64_t work = search.by_effort(500'000, 20'000'000, 60'000'000) *
                              (bits > 12 ? search.by_effort(4, 8, 40) : 1);
    exhaust(search, work / 4, bits);
    improve_by_annealing(search, plain, work);
    exhaust(search, work / 4, bits);
    exhaust(search, work / 8);
    return;
  }
  // Past a hundred droplets, the work grows so that each mixer still gets some.
  const std::int64_t work =
      search.by_effort(12'000'000, 400'000'000,
                       search.counts().mixers < 20 ? 1'500'000'000 : 7'000'000'000) *
      std::clamp<std::int64_t>(droplets / 100, 1, search.by_effort(4, 4, 1));
  const bool is_small = search.counts().mixers <= 3 * bits + 12;
  exhaust(search, work / (is_small ? 100 : 2000));
  const bool beam_suits =
      problem.fluids.size() == 2 && droplets > 1 && search.problem.minimize[0] != Cost::depth;
  const bool by_waste = problem.minimize[0] == Cost::waste ||
                        problem.minimize[0] == Cost::reactant || !search.solved();
  const int tenths =
      !beam_suits ? 0
                  : (droplets < 4 ? 1
                                  : (by_waste ? (droplets < 8 ? 3 : 8)
                                              : (problem.minimize[0] == Cost::mixers ? 1 : 2)));
  if (beam_suits) improve_by_beam(search, work * tenths / 10);
  improve_by_annealing(search, plain, work * (10 - tenths) / 10);
  if (search.counts().mixers > 24 && search.solved()) return;
  exhaust(search, work / 24, bits);
  exhaust(search, work / 24);
}

}  // namespace

void solve_dilution(Search& search) {
  const std::vector<Ratio> ratios = simplest_ratios(search.problem);
  const MixingGraph plain = make_together(search.problem, ratios, min_mix);
  search.offer(plain);
  search.for_each_effort([&] {
    offer_published(search, ratios);
    improve(search, plain);
  });
}

}  // namespace mixgraph
