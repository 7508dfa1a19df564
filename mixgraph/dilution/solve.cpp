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
    if (std::optional<MixingGraph> graph = mitra_graph(problem, ratios)) {
      search.offer(std::move(*graph));
    }
  }
  // These two have budgets, which grow with the effort.
  if (!search.finished()) search.offer(make_together(problem, ratios, gorma(search)));
  if (!search.finished()) search.offer(wara_graph(search, ratios));
}

/// For the beam, which is best at little waste, and for the annealer, which is best at few mixers.
std::pair<int, int> tenths_of_work(const Search& search) {
  const Problem& problem = search.problem;
  const Cost first = problem.minimize[0];
  const std::size_t droplets = problem.target_droplets();
  if (problem.fluids.size() != 2 || droplets < 2 || first == Cost::depth) return {0, 10};
  if (droplets < 4 || (first == Cost::mixers && search.solved())) return {1, 9};
  if (first == Cost::components && search.solved()) return {2, 8};
  if (droplets > 150) return {5, 5};
  return droplets < 8 ? std::pair(6, 5) : std::pair(12, 1);
}

void improve_one_droplet(Search& search, const MixingGraph& plain) {
  const auto bits = static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
  const std::int64_t work = search.by_effort(500'000, 18'000'000, 20'000'000) *
                            (bits > 12 ? search.by_effort(4, 8, 120) : 1);
  exhaust(search, work / 4, bits);
  // Once no graph of the target's precision is better, there is little left for the annealer to
  // find.
  const auto& capped = search.proved.capped_optimum;
  const bool nearly_done =
      search.solved() && capped && capped->first == search.counts().of(search.problem.minimize[0]);
  improve_by_annealing(search, plain, nearly_done ? work / 8 : work);
  if (!nearly_done) exhaust(search, work / 4, bits);
  exhaust(search, work / 8);
}

std::int64_t work_for(const Search& search) {
  const Problem& problem = search.problem;
  const std::int64_t work = search.by_effort(
      12'000'000, 400'000'000, search.counts().mixers < 20 ? 1'000'000'000 : 6'000'000'000);
  // Past a hundred droplets the work grows, so that each mixer still gets some.
  const auto hundreds = static_cast<std::int64_t>(problem.target_droplets() / 100);
  const bool is_slow =
      problem.fluids.size() > 2 || !std::ranges::all_of(problem.targets, &Target::is_exact);
  return work * std::clamp<std::int64_t>(hundreds, 1, search.by_effort(4, 4, 1)) *
         (is_slow ? 4 : 5) / 5;
}

void improve(Search& search, const MixingGraph& plain) {
  const auto bits = static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
  const std::int64_t work = work_for(search);
  const bool is_small = search.counts().mixers <= 3 * bits + 12;
  exhaust(search, work / (is_small ? 100 : 2000));
  const auto [beam, annealing] = tenths_of_work(search);
  // Each round gives the next a figure to prune by.
  for (const int ninths : {1, 3, 5}) improve_by_beam(search, work * beam * ninths / 90);
  improve_by_annealing(search, plain, work * annealing / 10);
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
    const bool one_droplet =
        search.problem.job == Job::dilute && search.problem.target_droplets() == 1;
    (one_droplet ? improve_one_droplet : improve)(search, plain);
  });
}

}  // namespace mixgraph
