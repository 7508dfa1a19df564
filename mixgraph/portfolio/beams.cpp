#include <algorithm>
#include <array>
#include <limits>

#include "mixgraph/core/tasks.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/search/beams/beams.h"

namespace mixgraph {
namespace {

constexpr std::int64_t any_cost = std::numeric_limits<std::int64_t>::max();
/// A beam is not run again with less than this share of the last one's width: it would not win.
constexpr double least_width_share = 0.3;
/// These keep what a beam remembers of its steps within memory.
constexpr double max_priced_steps = 1e9;
constexpr std::size_t max_forward_work = 400'000'000;
/// With more, the forward beam is too narrow to finish.
constexpr std::size_t max_forward_droplets = 2000;

/// A fixed number, so that the result does not depend on the cores.
std::size_t tasks_of(const Search& search) { return search.effort == Effort::max ? 8 : 4; }

/// The cost that a task aims at decides, and the components break ties.
Prices prices_for(const Search& search, std::size_t task) {
  const int scale = 64;
  const Cost aim = aim_of(search, task);
  Prices prices{1 + (aim == Cost::mixers || aim == Cost::components ? scale : 0), {}};
  for (const Fluid& fluid : search.problem.fluids) {
    prices.fluids.push_back(2 + scale * input_price(search, aim, fluid) / mixer_price);
  }
  return prices;
}

/// A task's beam for the whole job.
PricedBeam beam_for(const Search& search, std::size_t task) {
  const std::size_t extra = search.traits.has_tolerance ? std::array{0U, 1U, 0U, 2U}[task % 4] : 0;
  const Prices prices = prices_for(search, task);
  return {search.least_depth() + extra,
          prices,
          search.solved() ? prices.of(search.graph()) : any_cost,
          3 * search.counts().mixers / 2 + 4,
          0,
          3 * task + static_cast<std::size_t>(search.effort)};
}

using Run = MixingGraph (*)(const Problem&, const PricedBeam&, Budget&);

/// Runs ever wider beams, each pruned by the best before it, until the work is done.
MixingGraph widen(const Search& search, std::size_t task, std::int64_t work, Run run) {
  PricedBeam beam = beam_for(search, task);
  const double widest = max_priced_steps / static_cast<double>(beam.max_mixers + 20);
  // A beam that stops short gives nothing, so it may overrun.
  Budget budget = search.budget(2 * work);
  Random seeds(beam.seed);
  MixingGraph best;
  for (double width = static_cast<double>(work) / 40 / static_cast<double>(beam.max_mixers);;) {
    const std::int64_t before = budget.left();
    beam.work = static_cast<std::size_t>(width);
    beam.seed = seeds.word();
    budget.spend(1000 + static_cast<std::int64_t>(beam.work / 8));
    if (MixingGraph graph = run(search.problem, beam, budget); !graph.nodes.empty()) {
      beam.cost_to_beat = beam.prices.of(graph);
      best = std::move(graph);
    }
    const double affordable =
        static_cast<double>(budget.left() - work) / static_cast<double>(before - budget.left());
    if (affordable < least_width_share || budget.exhausted()) return best;
    width = std::min(widest, width * (affordable < 4 ? affordable : 2));
  }
}

void offer_beams(Search& search, std::string_view name, std::int64_t work, Run run) {
  const std::size_t bits = search.least_depth();
  if (work == 0 || search.finished() || bits == 0 || bits + 2 > max_beam_bits) return;
  search.begin(name);
  std::vector<MixingGraph> found(tasks_of(search));
  run_tasks(found.size(), search.control, [&](std::size_t task) {
    found[task] = widen(search, task, work / std::ssize(found), run);
  });
  for (MixingGraph& graph : found) search.offer(std::move(graph));
}

}  // namespace

void improve_forward(Search& search, std::int64_t work) {
  const Problem& problem = search.problem;
  const std::size_t bits = search.least_depth();
  const std::size_t droplets = problem.target_droplets();
  if (work == 0 || search.finished() || problem.fluids.size() != 2 || droplets < 2 ||
      droplets > max_forward_droplets || max_grid_bits(problem).value_or(0) < bits + 2) {
    return;
  }
  search.begin("forward beam");
  struct Setting {
    std::size_t spares;
    std::size_t extra_bits;
  };
  const std::size_t loose = search.traits.has_tolerance ? 1 : 0;
  const Cost aim = aim_of(search, 1);
  const bool by_mixers = aim == Cost::mixers;
  // More spares save mixers, and fewer allow a wider beam, so each task has its own number.
  const std::array<Setting, 4> settings = {{{by_mixers ? 12U : 8U, loose},
                                            {by_mixers ? 14U : 10U, 0},
                                            {7, 2 * loose},
                                            {by_mixers ? 9U : 6U, droplets < 30 ? 1U : 0U}}};
  const std::size_t max_mixers =
      std::min(3 * search.counts().mixers / 2 + 40,
               problem.limits.mixers.value_or(6 * droplets + 4 * bits + 40));
  const std::size_t generations = std::min(max_mixers, 2 * droplets + bits + 25);
  std::vector<std::vector<MixingGraph>> found(tasks_of(search));
  run_tasks(found.size(), search.control, [&](std::size_t task) {
    const auto [spares, extra_bits] = settings[task % settings.size()];
    const std::int64_t share = work / std::ssize(found);
    const std::size_t step_work =
        std::min(static_cast<std::size_t>(share), max_forward_work) / (generations * spares);
    const std::size_t known =
        std::min(search.counts().waste, problem.limits.waste.value_or(max_spares) + 1);
    const bool must_beat =
        aim == Cost::waste && static_cast<std::int64_t>(known) > search.proved.bounds[Cost::waste];
    const std::size_t waste_to_beat =
        aim == Cost::reactant || by_mixers ? max_spares + 1 : known + (must_beat ? 0 : 1);
    // A beam that stops short gives nothing, so it may overrun.
    Budget budget = search.budget(2 * share);
    const Grid grid = grid_of(problem, bits + extra_bits);
    for (std::int64_t run = 0, cost = 0; budget.left() - cost >= share && !budget.exhausted();
         ++run) {
      const std::uint64_t seed =
          (static_cast<std::size_t>(run) * found.size() + task) + static_cast<std::uint64_t>(work);
      cost = budget.left();
      budget.spend(static_cast<std::int64_t>(1000 + step_work));
      std::ranges::move(
          serve_forward(problem, grid, {step_work, spares, max_mixers, waste_to_beat, share, seed},
                        budget),
          std::back_inserter(found[task]));
      cost -= budget.left();
    }
  });
  for (std::vector<MixingGraph>& graphs : found) {
    for (MixingGraph& graph : graphs) search.offer(std::move(graph));
  }
}

void improve_backward(Search& search, std::int64_t work) {
  offer_beams(search, "backward beam", work, serve_backward);
}

void improve_by_pouring(Search& search, std::int64_t work) {
  if (can_pour(search.problem, search.least_depth() + (search.traits.has_tolerance ? 2 : 0))) {
    offer_beams(search, "pouring beam", work, mix_by_pouring);
  }
}

}  // namespace mixgraph
