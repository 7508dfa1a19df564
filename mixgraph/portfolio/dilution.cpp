#include "mixgraph/portfolio/dilution.h"

#include <algorithm>

#include "mixgraph/exact/exhaust.h"
#include "mixgraph/portfolio/annealing.h"
#include "mixgraph/portfolio/beams.h"
#include "mixgraph/portfolio/blanks.h"
#include "mixgraph/published/published.h"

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

/// Tenths of the work for each search.
struct Split {
  int pouring = 0;
  int backward = 0;
  int forward = 0;
  int annealing = 0;
};

/// The beams are best at little waste, and the annealer at few mixers.
Split split_of(const Search& search) {
  const Problem& problem = search.problem;
  const Cost first = problem.minimize[0];
  const std::size_t droplets = problem.target_droplets();
  if (search.traits.has_many_fluids) {
    if (problem.targets.size() > 3) return {.annealing = 10};
    const int pouring = first == Cost::depth || problem.targets.size() == 3 ? 2 : 4;
    return {.pouring = pouring, .annealing = 10 - pouring};
  }
  if (first == Cost::depth) return {.annealing = 10};
  if (droplets == 1) return {.backward = 4, .annealing = 6};
  const int few = droplets <= 24 ? 1 : 0;
  // The annealer settles a small graph early, and each unit of its work then takes longer.
  const int annealing = search.counts().mixers < 30 ? 6 : 8;
  if (first == Cost::mixers && search.solved()) return {0, droplets < 8 ? 1 : 0, 1, annealing};
  if (first == Cost::components && search.solved()) return {0, few, 2 - few, annealing};
  if (droplets > 150) return {0, 0, 5, 5};
  if (search.traits.has_tolerance) return {0, 2 * few, 5 - 2 * few, 5};
  if (droplets < 8) return droplets < 4 ? Split{0, 4, 1, 5} : Split{0, 4, 3, 4};
  return droplets <= 14 ? Split{0, 6, 5, 1} : Split{0, 3 * few, 11 - 3 * few, 1};
}

void improve_one_droplet(Search& search, const MixingGraph& plain) {
  const auto bits = static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
  const std::int64_t work = search.by_effort(500'000, 18'000'000, 20'000'000) *
                            (bits > 12 ? search.by_effort(4, 8, 120) : 1);
  exhaust(search, work / 4, bits);
  if (bits > 12) improve_backward(search, work / 2);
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
  const bool is_slow = search.traits.has_many_fluids || search.traits.has_tolerance;
  return work * std::clamp<std::int64_t>(hundreds, 1, search.by_effort(4, 4, 1)) *
         (is_slow ? 4 : 5) / 5;
}

void improve(Search& search, const MixingGraph& plain) {
  const auto bits = static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
  const std::int64_t work = work_for(search);
  const bool is_small = search.counts().mixers <= 3 * bits + 12;
  exhaust(search, work / (is_small ? 100 : 2000));
  const Split split = split_of(search);
  improve_by_pouring(search, work * split.pouring / 10);
  // Each round gives the next a figure to prune by.
  for (const int ninths : {1, 3, 5}) improve_forward(search, work * split.forward * ninths / 90);
  improve_backward(search, work * split.backward / 10);
  improve_by_annealing(search, plain, work * split.annealing / 10);
  if (search.counts().mixers > 24 && search.solved()) return;
  exhaust(search, work / 24, bits);
  exhaust(search, work / 24);
}

void solve_mixed(Search& search) {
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

}  // namespace

void solve_dilution(Search& search) { solve_without_blanks(search, solve_mixed); }

}  // namespace mixgraph
