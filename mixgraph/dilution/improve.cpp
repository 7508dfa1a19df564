#include "mixgraph/dilution/improve.h"

#include <algorithm>
#include <array>

#include "mixgraph/dilution/anneal.h"
#include "mixgraph/dilution/forward.h"

namespace mixgraph {
namespace {

/// A fixed number, so that the result does not depend on the cores.
std::size_t tasks_of(const Search& search) { return search.effort == Effort::max ? 8 : 4; }

bool has_tolerance(const Problem& problem) {
  return !std::ranges::all_of(problem.targets, &Target::is_exact);
}

/// The cost that a task steers by: the first that is still open, or one that a limit is on.
Cost aim_of(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  std::vector<Cost> limited;
  if (problem.limits.waste || problem.job == Job::reach) limited.push_back(Cost::waste);
  if (problem.limits.mixers) limited.push_back(Cost::mixers);
  if (std::ranges::any_of(problem.fluids,
                          [](const Fluid& fluid) { return fluid.supply.has_value(); })) {
    limited.push_back(Cost::reactant);
  }
  if (!limited.empty() && (!search.solved() || task % 4 == 3)) {
    return limited[task % limited.size()];
  }
  std::vector<Cost> open;
  for (const Cost cost : priorities(problem)) {
    if (cost != Cost::depth) open.push_back(cost);
  }
  // Once the first is at its bound, half of the tasks work on the second.
  const bool is_least = search.counts().of(open[0]) <= search.proved.bounds[open[0]];
  return open[(is_least && task % 2 == 0) || (problem.minimize.size() > 1 && task % 4 == 0) ? 1
                                                                                            : 0];
}

/// Where a mixer's price is 100.
int input_price(const Search& search, Cost cost, const Fluid& fluid) {
  if (cost != Cost::reactant) return cost == Cost::mixers ? 0 : (cost == Cost::waste ? 400 : 200);
  if (fluid.supply && !search.solved()) return 500;
  const std::int64_t dearest =
      std::max<std::int64_t>(1, std::ranges::max(search.problem.fluids, {}, &Fluid::weight).weight);
  return 20 + static_cast<int>(500 * fluid.weight / dearest);
}

/// Where depth is to be minimized, every other task tries for one less.
std::optional<int> most_depth_for(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  if (search.solved() && std::ranges::count(problem.minimize, Cost::depth) > 0) {
    const std::int64_t now = search.counts().of(Cost::depth);
    if (task % 2 == 1) return std::max(search.proved.bounds[Cost::depth], now - 1);
    if (problem.minimize[0] == Cost::depth) return now;
  }
  return problem.limits.depth;
}

AnnealOptions options_for(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  const Cost aim = aim_of(search, task);
  const Cost first = priorities(problem)[priorities(problem)[0] == Cost::depth ? 1 : 0];
  AnnealOptions options;
  options.prices.mixer = 100;
  // Many targets of two fluids need so many spares to move at all that most tasks do best with
  // inputs for free, and leave it to the rank to pick the graphs that use few.
  const bool is_series = problem.fluids.size() == 2 && problem.targets.size() > 1;
  const bool by_size = aim == Cost::components && search.solved();
  const int percent = !is_series
                          ? 100
                          : (by_size ? std::array{0, 0, 25, search.counts().mixers < 30 ? 100 : 0}
                                     : std::array{100, 30, 0, 100})[task % 4];
  for (const Fluid& fluid : problem.fluids) {
    options.prices.fluids.push_back((input_price(search, aim, fluid) +
                                     input_price(search, search.solved() ? first : aim, fluid)) *
                                    percent / 200);
  }
  options.squeeze = is_series && by_size ? 0.15 : 0.5;
  options.least_tightness = !by_size && task % 4 == 3 ? 0.3 : 0;
  const bool is_small = search.counts().mixers < 100;
  options.exchanges =
      problem.fluids.size() > 2 ? 40 : (has_tolerance(problem) && is_small ? 25 : 0);
  options.most_depth = most_depth_for(search, task);
  return options;
}

}  // namespace

void improve_by_beam(Search& search, std::int64_t work) {
  const Problem& problem = search.problem;
  const auto bits = static_cast<std::size_t>(search.proved.bounds[Cost::depth]);
  const std::size_t droplets = problem.target_droplets();
  if (work == 0 || search.finished() || problem.fluids.size() != 2 || droplets < 2 ||
      droplets > 2000 || most_grid_bits(problem).value_or(0) < bits + 2) {
    return;
  }
  search.report("searching by beam");
  struct Setting {
    std::size_t spares;
    std::size_t extra_bits;
  };
  const std::size_t loose = has_tolerance(problem) ? 1 : 0;
  const bool by_mixers = aim_of(search, 1) == Cost::mixers;
  const std::array<Setting, 4> settings = {{{by_mixers ? 12U : 8U, loose},
                                            {by_mixers ? 14U : 10U, 0},
                                            {7, 2 * loose},
                                            {by_mixers ? 9U : 6U, droplets < 30 ? 1U : 0U}}};
  const std::size_t most_mixers =
      std::min(3 * search.counts().mixers / 2 + 40,
               problem.limits.mixers.value_or(6 * droplets + 4 * bits + 40));
  const std::size_t layers = std::min(most_mixers, 2 * droplets + bits + 25);
  std::vector<std::vector<MixingGraph>> found(tasks_of(search));
  run_tasks(found.size(), search.control, [&](std::size_t task) {
    const auto [spares, extra_bits] = settings[task % settings.size()];
    const std::int64_t share = work / std::ssize(found);
    // The cap keeps what the beam remembers of its steps within memory.
    const std::size_t step_work =
        std::min<std::size_t>(static_cast<std::size_t>(share), 400'000'000) / (layers * spares);
    const std::size_t known =
        std::min(search.counts().waste, problem.limits.waste.value_or(most_spares) + 1);
    const bool must_beat = aim_of(search, 1) == Cost::waste &&
                           static_cast<std::int64_t>(known) > search.proved.bounds[Cost::waste];
    const std::size_t waste_to_beat = aim_of(search, 1) == Cost::reactant || by_mixers
                                          ? most_spares + 1
                                          : known + (must_beat ? 0 : 1);
    // A beam that stops short gives nothing, so it may overrun.
    Budget budget(2 * share, search.control);
    const Grid grid = grid_of(problem, bits + extra_bits);
    for (std::int64_t run = 0, cost = 0; budget.left() - cost >= share && !budget.exhausted();
         ++run) {
      const std::uint64_t seed =
          (static_cast<std::size_t>(run) * found.size() + task) + static_cast<std::uint64_t>(work);
      cost = budget.left();
      budget.spend(static_cast<std::int64_t>(1000 + step_work));
      std::ranges::move(
          serve_forward(problem, grid, {step_work, spares, most_mixers, waste_to_beat, share, seed},
                        budget),
          std::back_inserter(found[task]));
      cost -= budget.left();
    }
  });
  for (std::vector<MixingGraph>& graphs : found) {
    for (MixingGraph& graph : graphs) search.offer(std::move(graph));
  }
}

void improve_by_annealing(Search& search, const MixingGraph& plain, std::int64_t work) {
  const Problem& problem = search.problem;
  const std::optional<std::size_t> plain_bits =
      search.finished() ? std::nullopt : grid_bits_of(plain, problem);
  if (!plain_bits) return;
  const std::size_t tasks = tasks_of(search);
  // A small graph is settled in a short run, and gains more from several.
  const auto size = static_cast<std::int64_t>(search.counts().mixers) + 10;
  const std::int64_t rounds = std::clamp<std::int64_t>(
      work / static_cast<std::int64_t>(tasks) / (8000 * size * size), 1, 60);
  for (std::int64_t round = 0; round < rounds && !search.finished(); ++round) {
    search.report("annealing");
    const std::optional<std::size_t> best_bits = grid_bits_of(search.graph(), problem);
    std::vector<MixingGraph> found(tasks);
    run_tasks(tasks, search.control, [&](std::size_t task) {
      AnnealOptions options = options_for(search, task);
      options.seed = (static_cast<std::uint64_t>(round) * tasks + task) * 3 +
                     static_cast<std::uint64_t>(search.effort);
      const auto deepest = static_cast<std::size_t>(options.most_depth.value_or(1 << 30));
      const bool from_best = best_bits && search.counts().depth <= deepest &&
                             (rounds == 1 || (task + static_cast<std::size_t>(round)) % 4 < 2);
      const std::size_t wanted = *plain_bits +
                                 (has_tolerance(problem) ? task % 3 : (size < 40 ? task % 2 : 0)) +
                                 (problem.job == Job::reach ? task % 3 : 0);
      const std::size_t bits = std::min(std::max(wanted, from_best ? *best_bits : 0),
                                        most_grid_bits(problem).value_or(0));
      if (!from_best && count(plain, problem).depth > deepest) return;
      found[task] =
          anneal(from_best ? search.graph() : plain, problem, grid_of(problem, bits), options,
                 {work / rounds / static_cast<std::int64_t>(tasks), search.control});
    });
    for (MixingGraph& graph : found) search.offer(std::move(graph));
  }
}

}  // namespace mixgraph
