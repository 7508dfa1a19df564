#include <algorithm>
#include <array>

#include "mixgraph/core/tasks.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/search/annealing/anneal.h"

namespace mixgraph {
namespace {

/// Under so many mixers a graph is tiny, and tasks can afford to try what seldom pays.
constexpr std::size_t tiny_mixers = 30;
/// A tolerance offers a graph of under so many mixers more ways down, so it bears more heat.
constexpr std::size_t small_mixers = 100;
/// A graph of more gets too few moves for each mixer to recover from much heat.
constexpr std::size_t large_mixers = 280;
/// Times the square of the mixers: the work in which a run settles. More goes into more rounds.
constexpr std::int64_t settling_work = 8000;
constexpr std::int64_t max_rounds = 60;
/// Each droplet that strays within a tolerance adds bits to all below it.
constexpr std::size_t straying_bits = 16;

double heat_for(const Search& search) {
  if (!search.traits.has_tolerance) return search.counts().mixers < large_mixers ? 1 : 0.75;
  if (search.counts().mixers < small_mixers) return 1.25;
  return search.traits.has_many_fluids ? 0.85 : 0.5;
}

/// Exact blends need exchanges to move at all. A tolerance does most of their work.
int exchanges_for(const Search& search) {
  if (!search.traits.has_tolerance) return search.traits.has_many_fluids ? 40 : 0;
  return search.traits.has_many_fluids || search.counts().mixers < small_mixers ? 10 : 0;
}

/// Many targets of two fluids need so many spares to move at all that most tasks do best with
/// inputs for free, and leave it to the rank to pick the graphs that use few. These are each task's
/// percent of the inputs' price: when the size of the chip is the aim, and otherwise.
constexpr std::array series_prices_by_size = {0, 0, 25, 0};
constexpr std::array series_prices = {100, 30, 0, 100};

int input_percent(const Search& search, std::size_t task, bool by_size) {
  if (task % 4 == 3 && search.counts().mixers < tiny_mixers) return 100;
  return (by_size ? series_prices_by_size : series_prices)[task % 4];
}

AnnealOptions options_for(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  const Cost aim = aim_of(search, task);
  const Cost first = priorities(problem)[priorities(problem)[0] == Cost::depth ? 1 : 0];
  AnnealOptions options;
  const bool is_series = problem.fluids.size() == 2 && problem.targets.size() > 1;
  const bool by_size = aim == Cost::components && search.solved();
  const int percent = is_series ? input_percent(search, task, by_size) : 100;
  for (const Fluid& fluid : problem.fluids) {
    options.prices.fluids.push_back((input_price(search, aim, fluid) +
                                     input_price(search, search.solved() ? first : aim, fluid)) *
                                    percent / 200);
  }
  // A series needs its spares for most of a wave. One task in four keeps inputs dear throughout.
  options.squeeze = is_series && by_size ? 0.15 : 0.5;
  options.min_tightness = !by_size && task % 4 == 3 ? 0.3 : 0;
  options.exchanges = exchanges_for(search);
  options.heat = heat_for(search);
  options.max_depth = max_depth_for(search, task);
  return options;
}

/// The precision of a task's grid, where the targets need `least`.
std::size_t bits_for(const Search& search, std::size_t task, std::size_t least) {
  const Problem& problem = search.problem;
  std::size_t extra = problem.job == Job::reach ? task % 3 : 0;
  if (search.traits.has_tolerance) {
    extra += straying_bits;
  } else if (search.counts().mixers < tiny_mixers) {
    extra += task % 2;
  }
  const bool stays_narrow = search.traits.has_many_lanes && least <= narrow_lane_bits;
  return std::min(least + extra,
                  stays_narrow ? narrow_lane_bits : max_grid_bits(problem).value_or(0));
}

}  // namespace

void improve_by_annealing(Search& search, const MixingGraph& plain, std::int64_t work) {
  const Problem& problem = search.problem;
  const std::optional<std::size_t> plain_bits =
      work == 0 || search.finished() ? std::nullopt : grid_bits_of(plain, problem);
  if (!plain_bits) return;
  const std::size_t tasks = tasks_of(search);
  const auto size = static_cast<std::int64_t>(search.counts().mixers) + 10;
  const std::int64_t rounds = std::clamp<std::int64_t>(
      work / static_cast<std::int64_t>(tasks) / (settling_work * size * size), 1, max_rounds);
  for (std::int64_t round = 0; round < rounds && !search.finished(); ++round) {
    search.begin("annealing");
    const std::optional<std::size_t> best_bits = grid_bits_of(search.graph(), problem);
    std::vector<MixingGraph> found(tasks);
    run_tasks(tasks, search.control, [&](std::size_t task) {
      AnnealOptions options = options_for(search, task);
      options.seed = (static_cast<std::uint64_t>(round) * tasks + task) * 3 +
                     static_cast<std::uint64_t>(search.effort);
      const auto deepest = static_cast<std::size_t>(options.max_depth.value_or(1 << 30));
      const bool from_best = best_bits && search.counts().depth <= deepest &&
                             (rounds == 1 || (task + static_cast<std::size_t>(round)) % 4 < 2);
      const std::size_t bits =
          std::max(bits_for(search, task, *plain_bits), from_best ? *best_bits : 0);
      if (!from_best && count(plain, problem).depth > deepest) return;
      found[task] =
          anneal(from_best ? search.graph() : plain, problem, grid_of(problem, bits), options,
                 search.budget(work / rounds / static_cast<std::int64_t>(tasks)));
    });
    for (MixingGraph& graph : found) search.offer(std::move(graph));
  }
}

}  // namespace mixgraph
