// The annealer, as a race of several starts. Short runs pick the most promising, and those
// get the long ones.
#include <algorithm>
#include <bit>
#include <cmath>

#include "mixgraph/checker.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/core/tasks.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/search/annealing/anneal.h"

namespace mixgraph {
namespace {

/// So many waves, with this percent of the work each, and this share of the full warmth.
struct Waves {
  int count;
  std::int64_t percent;
  double warmth;
};

/// A construction is several times too large, and each short wave leaves a graph that moves faster.
constexpr Waves descents = {3, 4, 0.3};
/// A warm wave finds a good outline, but ends with mixers that a cool one takes out.
constexpr Waves coolings = {2, 12, 0.35};
/// Times the square of the mixers: the work that is enough for a wave. More goes into more runners.
constexpr std::int64_t wave_work = 4000;
constexpr std::size_t max_runners = 64;
/// The depth that a graph may have, unless its targets need nearly as much. More saves no mixers,
/// and makes a chip's channels longer.
constexpr int roomy_depth = 28;
constexpr int extra_depth = 5;

/// An exact series has few ways back down once it has grown, so it bears this share of the warmth.
constexpr double exact_series_warmth = 0.5;

/// From so many mixers on, the share of spares says how a plate or a job with a tolerance moves.
constexpr std::size_t large_graph = 60;
/// Elsewhere the search for a chain takes a few steps for each mixer that it might use.
constexpr int least_steps = 120;
constexpr int steps_per_mixer = 3;
constexpr int most_steps = 600;

/// Exact blends need exchanges to move at all, and exact series have no use for them. A tolerance
/// does most of their work.
int exchanges_for(const Traits& traits) {
  if (traits.has_tolerance) return 10;
  return traits.has_many_lanes ? 30 : 0;
}

/// How far `value` is on the way from `none` to `all`, in percent.
std::int64_t percent_along(std::size_t value, std::int64_t none, std::int64_t all) {
  return std::clamp<std::int64_t>(100 * (static_cast<std::int64_t>(value) - none) / (all - none), 0,
                                  100);
}

/// A dense grid wastes under one droplet for ten mixers, and moves only if it is paid to keep
/// spares. Deep dilutions and scattered blends are rich in spares, and need long searches among
/// them. A large graph does not recover from heat, and a dense one least of all.
AnnealOptions wave_for(const Counts& start, const Traits& traits, double warmth) {
  const std::int64_t rich = percent_along(100 * start.waste / (start.mixers + 1), 10, 25);
  const std::int64_t warm_if_rich = 100 - percent_along(start.mixers, 150, 400);
  const std::int64_t warm_if_dense = 100 - percent_along(start.mixers, 30, 130);
  warmth *= static_cast<double>(std::max(rich * warm_if_rich / 100, warm_if_dense)) / 100;
  if (!traits.has_tolerance && !traits.has_many_lanes) warmth *= exact_series_warmth;
  AnnealOptions options{
      .prices = {},
      .hot = std::lerp(22, 50, warmth),
      .cold = std::lerp(12, 27, warmth),
      .steps =
          std::min(most_steps, least_steps + steps_per_mixer * static_cast<int>(start.mixers))};
  if ((traits.is_plate || traits.has_tolerance) && start.mixers >= large_graph) {
    const double richness = static_cast<double>(rich) / 100;
    options.loose_price = std::lerp(-50, 20, richness);
    options.steps = static_cast<int>(std::lerp(140, most_steps, richness));
  }
  return options;
}

/// Where depth is to be minimized, every other task tries for one less.
std::optional<int> max_depth_for(const Search& search, std::size_t task) {
  const Problem& problem = search.problem;
  if (search.solved() && std::ranges::count(problem.minimize, Cost::depth) > 0) {
    const std::int64_t now = search.counts().of(Cost::depth);
    if (task % 2 == 1) return std::max(search.proved.bounds[Cost::depth], now - 1);
    if (problem.minimize[0] == Cost::depth) return now;
  }
  return problem.limits.depth;
}

class Race {
 public:
  Race(Search& search, const RoughProblem& rough)
      : search_(search), rough_(rough), unlimited_(search.problem) {
    unlimited_.limits = {};
    for (Fluid& fluid : unlimited_.fluids) fluid.supply.reset();
  }

  void enter(MixingGraph graph) {
    Ranked runner = with_rank(std::move(graph), search_.problem);
    if (runner.rank[0] < crossing_excess) runners_.push_back(std::move(runner));
  }

  void run(std::int64_t work) {
    if (runners_.empty()) return;
    for (int wave = 0; wave < descents.count; ++wave) {
      lap(runners_.size(), work * descents.percent / 100, descents.warmth);
    }
    const auto size = static_cast<std::int64_t>(runners_[0].counts.mixers) + 10;
    const std::size_t last = search_.effort == Effort::max ? 4 : 2;
    const auto first = std::bit_floor(
        std::clamp(static_cast<std::size_t>(work / (wave_work * size * size)), last, max_runners));
    const int laps = 1 + std::countr_zero(first / last);
    const std::int64_t cooling = work * coolings.percent / 100;
    const std::int64_t lap_work = (work - coolings.count * cooling) / laps;
    for (int number = 0; number < laps; ++number) lap(first >> number, lap_work, 1);
    runners_.resize(1);
    for (int wave = 0; wave < coolings.count; ++wave) lap(last, cooling, coolings.warmth);
  }

 private:
  [[nodiscard]] AnnealOptions options_for(std::size_t task, const Ranked& start,
                                          double warmth) const {
    AnnealOptions options = wave_for(start.counts, search_.traits, warmth);
    options.seed = (laps_run_ * max_runners + task) * 3 + static_cast<std::size_t>(search_.effort);
    options.exchanges = exchanges_for(search_.traits);
    const Cost aim = aim_of(search_, task + 1);
    for (const Fluid& fluid : search_.problem.fluids) {
      options.prices.fluids.push_back(input_price(search_, aim, fluid));
    }
    const int roomy = std::max(static_cast<int>(search_.least_depth()) + extra_depth, roomy_depth);
    options.max_depth = max_depth_for(search_, task)
                            .value_or(std::max(static_cast<int>(start.counts.depth), roomy));
    return options;
  }

  /// So many runs, from the best runners in turn, which they replace.
  void lap(std::size_t runs, std::int64_t work, double warmth) {
    if (search_.finished()) return;
    search_.begin("annealing");
    std::vector<Ranked> next(runs);
    run_tasks(runs, search_.control, [&](std::size_t task) {
      const Ranked& start = runners_[task % runners_.size()];
      MixingGraph graph =
          anneal(start.graph, search_.problem, rough_, options_for(task, start, warmth),
                 search_.budget(work / std::ssize(next)));
      // The annealer works in floating point, so only an exact replay tells that it served the
      // targets.
      next[task] = start;
      if (!check_graph(graph, unlimited_).empty()) return;
      Ranked found = with_rank(std::move(graph), search_.problem);
      if (found.rank <= start.rank) next[task] = std::move(found);
    });
    ++laps_run_;
    runners_ = std::move(next);
    sort_by(runners_, &Ranked::rank);
    search_.offer(runners_[0].graph);
  }

  Search& search_;
  const RoughProblem& rough_;
  Problem unlimited_;
  std::vector<Ranked> runners_;
  std::uint64_t laps_run_ = 0;
};

}  // namespace

void improve_by_annealing(Search& search, const MixingGraph& plain, std::int64_t work) {
  const std::optional<RoughProblem> rough =
      work == 0 || search.finished() ? std::nullopt : rough_problem_of(search.problem);
  if (!rough) return;
  Race race(search, *rough);
  race.enter(search.graph());
  if (plain != search.graph()) race.enter(plain);
  race.run(work);
}

}  // namespace mixgraph
