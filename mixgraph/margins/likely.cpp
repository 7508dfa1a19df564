#include "mixgraph/margins/likely.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "mixgraph/margins/check.h"
#include "mixgraph/margins/population.h"

namespace mixgraph {
namespace {

/// The most components, in percent of the smallest graph's: for one that is likely, and otherwise.
constexpr std::size_t likely_growth = 200;
constexpr std::size_t failing_growth = 125;
/// Three more levels round eight times as finely, and as many let errors cancel.
constexpr std::size_t extra_depth = 6;

/// The annealer gets this percent of the ideal search's work, so that with its starts it takes no
/// longer. An ideal search may end at once on a proof, so there is also a least work at each
/// effort, and more of it until some graph is likely.
constexpr std::int64_t annealing_percent = 55;
constexpr PerEffort least_annealing = {8'000'000, 50'000'000, 600'000'000};
constexpr std::int64_t unlikely_factor = 2;
/// The percent of that work which also goes to sharpening a likely graph, or else a failing one.
constexpr std::int64_t polishing_percent = 15;
constexpr std::int64_t rescuing_percent = 40;

/// Starts are the ideal search's graphs for some eighths of each tolerance. A quarter mostly holds.
/// Later passes bisect for the most that does.
constexpr int all_eighths = 8;
constexpr int first_eighths = 2;
constexpr int later_roundings = 2;
/// Past so many mixers, the annealer shrinks a graph less than the ideal search does.
constexpr std::size_t large_graph = 50;

constexpr std::string_view rounding_name = "searches with finer rounding";

std::int64_t work_of(const Outcome& outcome) {
  std::int64_t work = 0;
  for (const SearchStatistics& search : outcome.statistics) work += search.work;
  return work;
}

class LikelySearch {
 public:
  LikelySearch(const Problem& problem, const Control& control, const IdealSolver& solve_ideal,
               const std::vector<std::size_t>& replicated)
      : problem_(problem),
        solve_ideal_(solve_ideal),
        search_(problem, control),
        replicated_(replicated),
        likely_(problem, search_) {}

  Outcome run() {
    for (const Effort effort : {Effort::fast, Effort::standard, Effort::max}) {
      if (effort > search_.control.effort || smallest_.status == Status::impossible ||
          (effort != Effort::fast && search_.control.stopped())) {
        break;
      }
      run_pass(effort);
    }
    return best_ ? conclude() : smallest_;
  }

 private:
  void run_pass(Effort effort) {
    // A large graph that holds only with finer rounding has no use for a smaller one that fails.
    const bool is_rounded = smallest_.counts.mixers > large_graph && holding_eighths_ > 0;
    std::int64_t spent = is_rounded ? 0 : find_smallest(effort);
    if (!smallest_.has_graph()) return;
    for (int tries = effort == Effort::fast ? 1 : later_roundings; tries > 0 && !is_done();
         --tries) {
      try_rounding(effort == Effort::fast ? first_eighths
                                          : (holding_eighths_ + failing_eighths_) / 2);
    }
    if (is_rounded) {
      const Outcome rounded = solve_rounded(holding_eighths_, effort);
      add_start(rounded.graph);
      spent = work_of(rounded);
    }
    const std::int64_t least = least_annealing.at(effort);
    const std::int64_t work = std::max(spent * annealing_percent / 100,
                                       least * (likely_.best() != nullptr ? 1 : unlikely_factor));
    likely_.anneal(work, effort, [&] { return is_done(); });
    if (likely_.best() == nullptr) rescue(work * rescuing_percent / 100, effort);
    if (likely_.best() != nullptr) polish(work * polishing_percent / 100, effort);
  }

  [[nodiscard]] Aim aim_at(std::size_t components) const {
    return {replicated_, std::min(components, problem_.room_for_device),
            smallest_.counts.depth + extra_depth};
  }

  /// Gives the work that it took.
  std::int64_t find_smallest(Effort effort) {
    Problem ideal = problem_;
    ideal.device.reset();
    Control control = search_.control;
    control.effort = effort;
    smallest_ = solve_ideal_(ideal, control);
    likely_.aim_for(aim_at(smallest_.counts.components * likely_growth / 100));
    search_.proved.bounds.raise(problem_.minimize[0], smallest_.lower_bound);
    add_start(smallest_.graph);
    return work_of(smallest_);
  }

  Outcome solve_rounded(int eighths, Effort effort) {
    search_.begin(rounding_name);
    Problem finer = with_even_splits(problem_);
    narrow_tolerances(finer, fraction(eighths, all_eighths));
    Outcome outcome = solve_ideal_(finer, {effort, search_.control.threads, search_.control.stop});
    search_.budget(0).spend(work_of(outcome));
    rounded_.push_back(outcome.graph);
    return outcome;
  }

  void try_rounding(int eighths) {
    if (eighths <= holding_eighths_ || eighths >= failing_eighths_) return;
    const bool holds = add_start(solve_rounded(eighths, Effort::fast).graph);
    (holds ? holding_eighths_ : failing_eighths_) = eighths;
  }

  /// Says whether it is likely as it is.
  bool add_start(const MixingGraph& graph) {
    if (graph.nodes.empty()) return false;
    if (std::ranges::count(starts_, graph) == 0) starts_.push_back(graph);
    return likely_.add_start(graph);
  }

  /// The costs that were asked for, and the size. Accuracy comes before all other ties.
  [[nodiscard]] std::vector<std::int64_t> costs_of(const MixingGraph& graph) const {
    const Counts counts = count(graph, problem_);
    std::vector<std::int64_t> costs;
    costs.reserve(problem_.minimize.size() + 1);
    for (const Cost cost : problem_.minimize) costs.push_back(counts.of(cost));
    costs.push_back(counts.of(Cost::components));
    return costs;
  }

  /// The annealer will not beat the ideal search at its own game.
  [[nodiscard]] bool is_done() const {
    const Holding* best = likely_.best();
    return search_.control.stopped() ||
           (best != nullptr && costs_of(best->graph) <= costs_of(smallest_.graph));
  }

  /// The most accurate graph within the aim and the limits of `problem`.
  std::optional<Holding> sharpen(const Problem& problem, Aim aim,
                                 const std::vector<MixingGraph>& starts, std::int64_t work,
                                 Effort effort) {
    aim.sharpens = true;
    Population graphs(problem, search_, std::move(aim));
    for (const MixingGraph& start : starts) graphs.add_start(start);
    graphs.anneal(work, effort, [&] { return search_.control.stopped(); });
    return graphs.best() != nullptr ? std::optional(*graphs.best()) : std::nullopt;
  }

  void rescue(std::int64_t work, Effort effort) {
    if (likely_.nearest()) starts_.push_back(*likely_.nearest());
    best_ = sharpen(problem_, aim_at(smallest_.counts.components * failing_growth / 100), starts_,
                    work, effort);
    if (best_) add_start(best_->graph);
  }

  void polish(std::int64_t work, Effort effort) {
    const Holding& least = *likely_.best();
    std::vector<MixingGraph> starts = {least.graph};
    if (best_ && best_->is_likely && costs_of(best_->graph) == costs_of(least.graph)) {
      starts.push_back(best_->graph);
    }
    Problem capped = problem_;
    capped.minimize = {Cost::components};
    for (const Cost cost : problem_.minimize) hold_cost(capped, cost, least.graph);
    const Aim aim = aim_at(count(least.graph, problem_).components);
    std::optional<Holding> sharp = sharpen(capped, aim, starts, work, effort);
    best_ = sharp && sharp->is_likely ? std::move(sharp) : least;
  }

  Outcome conclude() {
    Outcome outcome = smallest_;
    outcome.graph = std::move(best_->graph);
    outcome.counts = count(outcome.graph, problem_);
    const auto cost = std::ranges::find_if(problem_.minimize, [&](Cost each) {
      return outcome.counts.of(each) != smallest_.counts.of(each);
    });
    if (cost != problem_.minimize.end() && outcome.counts.of(*cost) > smallest_.counts.of(*cost)) {
      outcome.status = Status::feasible;
      outcome.remarks = {
          fmt::format("A graph that is less accurate on the device brings {} down to {}.",
                      name_of(*cost), smallest_.counts.of(*cost))};
    }
    if (outcome.status != Status::optimal && search_.control.stopped() &&
        std::ranges::count(outcome.remarks, stopped_remark) == 0) {
      outcome.remarks.emplace_back(stopped_remark);
    }
    for (SearchStatistics& own : search_.statistics()) outcome.statistics.push_back(std::move(own));
    if (outcome.graph != smallest_.graph) {
      const bool is_rounded = std::ranges::count(rounded_, outcome.graph) > 0;
      for (SearchStatistics& search : outcome.statistics) {
        search.won = search.name == (is_rounded ? rounding_name : device_annealing_name);
      }
    }
    return outcome;
  }

  const Problem& problem_;
  const IdealSolver& solve_ideal_;
  Search search_;
  const std::vector<std::size_t>& replicated_;
  Population likely_;
  /// Of the latest pass.
  Outcome smallest_;
  std::vector<MixingGraph> starts_;
  std::vector<MixingGraph> rounded_;
  std::optional<Holding> best_;
  /// The most eighths whose graph was likely, and the fewest above that whose graph was not.
  int holding_eighths_ = 0;
  int failing_eighths_ = all_eighths;
};

bool heeds_device(const Problem& problem) {
  return problem.device && problem.device->any() && !problem.tightest &&
         !std::ranges::all_of(problem.targets, &Target::is_exact);
}

}  // namespace

ErrorAnalysis sample_devices(const MixingGraph& graph, const Problem& problem,
                             const DeviceErrors& errors) {
  return analyse_errors(graph, problem, {.errors = errors, .scope = ErrorOptions::Scope::samples});
}

bool is_surely_likely(const ErrorAnalysis& analysis) {
  // Standard deviations of the difference between the shares of two sets of samples.
  constexpr double room = 3;
  if (!analysis.share_holding) return false;
  const double failing = Rational(1 - *analysis.share_holding).get_d();
  const double noise = std::sqrt(2 * failing / static_cast<double>(analysis.samples));
  return is_likely(*analysis.share_holding - room * noise);
}

std::optional<bool> is_surely_likely(const MixingGraph& graph, const Problem& problem) {
  if (!heeds_device(problem)) return std::nullopt;
  return is_surely_likely(sample_devices(graph, problem, *problem.device));
}

Outcome solve_likely(const Problem& problem, const Control& control, const IdealSolver& solve_ideal,
                     const std::vector<std::size_t>& replicated) {
  if (!problem.device) return solve_ideal(problem, control);
  if (heeds_device(problem)) return LikelySearch(problem, control, solve_ideal, replicated).run();
  Problem ideal = problem;
  ideal.device.reset();
  return solve_ideal(ideal, control);
}

}  // namespace mixgraph
