#include "mixgraph/portfolio/annealing.h"

#include <algorithm>
#include <array>

#include "mixgraph/core/tasks.h"
#include "mixgraph/portfolio/aims.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/search/annealing/anneal.h"

namespace mixgraph {
namespace {

double heat_for(const Search& search) {
  const auto& heat = !search.traits.has_tolerance
                         ? settings::exact_heat
                         : (search.traits.has_many_fluids ? settings::loose_blend_heat
                                                          : settings::loose_series_heat);
  return static_cast<double>(heat.at(search.counts().mixers)) / 100;
}

/// Many targets of two fluids need so many spares to move at all that most tasks do best with
/// inputs for free, and leave it to the rank to pick the graphs that use few. These are each task's
/// percent of the inputs' price: when the size of the chip is the aim, and otherwise.
constexpr std::array series_prices_by_size = {0, 0, 25, 0};
constexpr std::array series_prices = {100, 30, 0, 100};
/// Under so many mixers the last task pays the full price even so.
constexpr std::size_t small_series = 30;

int input_percent(const Search& search, std::size_t task, bool by_size) {
  if (task % 4 == 3 && search.counts().mixers < small_series) return 100;
  return (by_size ? series_prices_by_size : series_prices)[task % 4];
}

AnnealOptions options_for(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  const Cost aim = aim_of(search, task);
  const Cost first = priorities(problem)[priorities(problem)[0] == Cost::depth ? 1 : 0];
  AnnealOptions options;
  options.prices.mixer = 100;
  const bool is_series = problem.fluids.size() == 2 && problem.targets.size() > 1;
  const bool by_size = aim == Cost::components && search.solved();
  const int percent = is_series ? input_percent(search, task, by_size) : 100;
  for (const Fluid& fluid : problem.fluids) {
    options.prices.fluids.push_back((input_price(search, aim, fluid) +
                                     input_price(search, search.solved() ? first : aim, fluid)) *
                                    percent / 200);
  }
  options.squeeze = is_series && by_size ? 0.15 : 0.5;
  options.min_tightness = !by_size && task % 4 == 3 ? 0.3 : 0;
  const bool is_small = search.counts().mixers < 100;
  options.exchanges = search.traits.has_tolerance
                          ? (search.traits.has_many_fluids || is_small ? 10 : 0)
                          : (search.traits.has_many_fluids ? 40 : 0);
  options.heat = heat_for(search);
  options.max_depth = max_depth_for(search, task);
  return options;
}

/// The precision of a task's grid, where the targets need `least`.
std::size_t bits_for(const Search& search, std::size_t task, std::size_t least) {
  const Problem& problem = search.problem;
  std::size_t extra = problem.job == Job::reach ? task % 3 : 0;
  if (search.traits.has_tolerance) {
    extra += 16;  // each droplet that strays adds bits to all below it
  } else if (search.counts().mixers < 30) {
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
  // A small graph is settled in a short run, and gains more from several.
  const auto size = static_cast<std::int64_t>(search.counts().mixers) + 10;
  const std::int64_t rounds = std::clamp<std::int64_t>(
      work / static_cast<std::int64_t>(tasks) / (8000 * size * size), 1, 60);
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
