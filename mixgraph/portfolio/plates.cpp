#include "mixgraph/portfolio/plates.h"

#include <algorithm>
#include <bit>

#include "mixgraph/checker.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/core/tasks.h"
#include "mixgraph/portfolio/aims.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/search/plates/anneal.h"

namespace mixgraph {
namespace {

using namespace settings::plates;

struct Runner {
  MixingGraph graph;
  Counts counts;
  Rank rank = {};
};

class Race {
 public:
  Race(Search& search, const Plate& plate)
      : search_(search), plate_(plate), unlimited_(search.problem) {
    unlimited_.limits = {};
    for (Fluid& fluid : unlimited_.fluids) fluid.supply.reset();
  }

  void enter(MixingGraph graph) {
    Runner runner = runner_of(std::move(graph));
    if (runner.rank[0] < crossing_excess &&
        runner.counts.depth <= search_.problem.limits.depth.value_or(runner.counts.depth)) {
      runners_.push_back(std::move(runner));
    }
  }

  void run(std::int64_t work) {
    if (runners_.empty()) return;
    // A construction is several times too large, and each short wave leaves a graph that moves
    // faster.
    for (int wave = 0; wave < descents; ++wave) {
      lap(runners_.size(), work * descent_percent / 100, descent_warmth);
    }
    const auto size = static_cast<std::int64_t>(runners_[0].counts.mixers) + 10;
    const std::size_t last = search_.effort == Effort::max ? 4 : 2;
    const auto first = std::bit_floor(
        std::clamp(static_cast<std::size_t>(work / (wave_work * size * size)), last, max_runners));
    const int laps = 1 + std::countr_zero(first / last);
    const std::int64_t cooling = work * cooling_percent / 100;
    for (int number = 0; number < laps; ++number) lap(first >> number, (work - cooling) / laps, 1);
    // A warm wave finds a good outline, but ends with mixers that a cool one takes out.
    runners_.resize(1);
    for (int wave = 0; wave < coolings; ++wave) lap(last, cooling / coolings, cooling_warmth);
  }

 private:
  [[nodiscard]] Runner runner_of(MixingGraph graph) const {
    const Counts counts = count(graph, search_.problem);
    const Rank rank = rank_of(graph, counts, search_.problem);
    return {std::move(graph), counts, rank};
  }

  [[nodiscard]] PlateOptions options_for(std::size_t task, const Runner& start,
                                         double warmth) const {
    const std::size_t mixers = start.counts.mixers;
    const std::int64_t rich = richness.at(100 * start.counts.waste / (mixers + 1));
    const double by_spares = static_cast<double>(rich) / 100;
    warmth *= static_cast<double>(
                  std::max(rich * rich_warmth.at(mixers) / 100, small_warmth.at(mixers))) /
              100;
    PlateOptions options{
        .prices = {100, {}},
        .hot = first_heat.at(warmth),
        .cold = last_heat.at(warmth),
        .loose_price = loose_price.at(by_spares),
        .steps = static_cast<int>(feed_steps.at(by_spares)),
        .seed = (laps_run_ * max_runners + task) * 3 + static_cast<std::size_t>(search_.effort)};
    const Cost aim = aim_of(search_, task + 1);
    for (const Fluid& fluid : search_.problem.fluids) {
      options.prices.fluids.push_back(input_price(search_, aim, fluid));
    }
    const int roomy =
        std::max(static_cast<int>(search_.proved.bounds[Cost::depth]) + extra_depth, roomy_depth);
    options.max_depth =
        std::max(static_cast<int>(start.counts.depth), max_depth_for(search_, 0).value_or(roomy));
    return options;
  }

  /// So many runs, from the best runners in turn, which they replace.
  void lap(std::size_t runs, std::int64_t work, double warmth) {
    if (search_.finished()) return;
    search_.begin("plate annealing");
    std::vector<Runner> next(runs);
    run_tasks(runs, search_.control, [&](std::size_t task) {
      const Runner& start = runners_[task % runners_.size()];
      MixingGraph graph =
          anneal_plate(start.graph, search_.problem, plate_, options_for(task, start, warmth),
                       search_.budget(work / std::ssize(next)));
      // The annealer works in floating point, so only an exact replay tells that it served the
      // targets.
      next[task] = start;
      if (!check_graph(graph, unlimited_).empty()) return;
      Runner found = runner_of(std::move(graph));
      if (found.rank <= start.rank) next[task] = std::move(found);
    });
    ++laps_run_;
    runners_ = std::move(next);
    sort_by(runners_, &Runner::rank);
    search_.offer(runners_[0].graph);
  }

  Search& search_;
  const Plate& plate_;
  Problem unlimited_;
  std::vector<Runner> runners_;
  std::uint64_t laps_run_ = 0;
};

}  // namespace

bool improve_plate(Search& search, const MixingGraph& plain, std::int64_t work) {
  std::optional<Plate> plate = plate_of(search.problem);
  if (!plate) return false;
  if (work == 0 || search.finished()) return true;
  Race race(search, *plate);
  race.enter(search.graph());
  if (plain != search.graph()) race.enter(plain);
  race.run(work);
  return true;
}

}  // namespace mixgraph
