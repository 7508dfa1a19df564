// What runs when. A graph that holds also solves the problem with even splits, so whatever is
// proved of that problem carries over. Its graphs are where the annealer starts.
#include "mixgraph/margins/solve.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>

#include "mixgraph/margins/check.h"
#include "mixgraph/margins/floor.h"
#include "mixgraph/margins/parts.h"
#include "mixgraph/margins/population.h"
#include "mixgraph/margins/range.h"
#include "mixgraph/margins/stir.h"

namespace mixgraph {
namespace {

/// A job of over twice this many droplets is solved in parts of about this many.
constexpr std::size_t part_droplets = 64;
/// The work for a job of up to `small_job` droplets, at each effort. It grows in proportion up to
/// `large_job` droplets.
constexpr std::array<std::int64_t, 3> small_job_work = {20'000'000, 280'000'000, 4'000'000'000};
constexpr std::size_t small_job = 16;
constexpr std::size_t large_job = 80;
/// For stirred pools, whose work is nearly all in their proofs.
constexpr std::array<std::int64_t, 3> stirring_work = {50'000'000, 200'000'000, 2'000'000'000};

/// A run seldom leaves the family of the graph that it starts from, so the starts are varied.
struct Start {
  /// The pass that adds it.
  Effort effort;
  /// How much of each tolerance it may use. The rest is left to the splits.
  int eighths;
  /// Where nothing is discarded, most errors cancel.
  bool saves_waste;
};

constexpr auto starts = std::to_array<Start>({
    {Effort::fast, 4, false},
    {Effort::standard, 1, false},
    {Effort::standard, 6, false},
    {Effort::standard, 3, true},
    {Effort::standard, 2, false},
    {Effort::max, 1, true},
    {Effort::max, 5, true},
    {Effort::max, 3, false},
    {Effort::max, 5, false},
});

Problem with_even_splits(Problem problem) {
  problem.split_error.reset();
  problem.tightest = false;
  for (Target& target : problem.targets) target.tightest = false;
  return problem;
}

/// Takes off the limits on size and supply, as far as the job allows.
Problem unlimited(Problem problem) {
  problem.limits = {.depth = {}, .mixers = {}, .waste = {}, .planar = problem.limits.planar};
  if (problem.job == Job::mix || problem.job == Job::reach) return problem;
  for (Fluid& fluid : problem.fluids) fluid.supply.reset();
  return problem;
}

/// The problem with even splits whose graph is a start.
Problem problem_for(const Start& start, const Problem& whole) {
  Problem problem = unlimited(whole);
  if (start.saves_waste) problem.minimize = {Cost::waste};
  for (Target& target : problem.targets) {
    for (std::size_t v = 0; v < target.ideal.size(); ++v) {
      for (Rational* end : {&target.low[v], &target.high[v]}) {
        *end = target.ideal[v] + (*end - target.ideal[v]) * start.eighths / 8;
      }
    }
  }
  return problem;
}

std::string percent_text(const Rational& fraction, int digits) {
  return decimal_text(rounded_outward(fraction * 100, digits, true)) + "%";
}

/// Which targets of a graph fail, and what tolerance they would hold.
std::string shortfall_text(const MixingGraph& graph, const Problem& problem) {
  constexpr std::size_t max_named = 5;
  const std::vector<Margin> margins =
      analyse_splits(graph, problem, {*problem.split_error}).margins;
  std::vector<std::size_t> failing;
  for (std::size_t t = 0; t < margins.size(); ++t) {
    if (!margins[t].holds.value_or(margins[t].worst_error == 0)) failing.push_back(t);
  }
  if (failing.empty()) return "";
  std::ranges::stable_sort(failing, std::greater(), [&](std::size_t t) -> const Rational& {
    return margins[t].worst_error;
  });
  std::string text =
      fmt::format("In the nearest chip, of {} mixers,", count(graph, problem).mixers);
  for (std::size_t i = 0; i < std::min(failing.size(), max_named); ++i) {
    const Margin& margin = margins[failing[i]];
    text += fmt::format("{} {} {} {} off where {} is allowed", i == 0 ? "" : ";",
                        problem.targets[failing[i]].name,
                        margin.can_fail ? "can be" : "is only proved to be at most",
                        percent_text(margin.worst_error, 3), percent_text(*margin.tolerance, 3));
  }
  if (failing.size() > max_named) {
    text += fmt::format("; and {} more fail", failing.size() - max_named);
  }
  return text + fmt::format(". A tolerance of {} for {} would do.",
                            percent_text(margins[failing[0]].worst_error, 2),
                            failing.size() == 1 ? "it" : "these");
}

/// The nearest graph, with a stirred pool for each target that it does not hold.
std::optional<MixingGraph> with_stirred_pools(const MixingGraph& nearest, const Problem& problem,
                                              Budget& budget) {
  std::vector<std::size_t> missing(problem.targets.size());
  for (const Fault& fault : check_margins(nearest, problem)) {
    const std::uint32_t target = nearest.nodes[*fault.node].label;
    missing[target] = problem.targets[target].droplets;
  }
  MixingGraph graph = nearest;
  for (Node& node : graph.nodes) {
    if (node.kind == Kind::reservoir && missing[node.label] > 0) node.kind = Kind::waste;
  }
  Subproblem part{problem, {}, 1};
  for (std::uint32_t t = 0; t < missing.size(); ++t) {
    if (missing[t] == 0) continue;
    part.problem.targets = {problem.targets[t]};
    part.targets = {t};
    const std::optional<MixingGraph> pool = stir_target(part.problem, budget);
    if (!pool) return std::nullopt;
    add_part(part, *pool, missing, graph);
  }
  graph.finish();
  return graph;
}

class Solver {
 public:
  Solver(Search& search, EvenSolver even_solver)
      : search_(search), problem_(search.problem), even_solver_(even_solver) {}

  void run() {
    relax();
    if (search_.proved.refutation) return;
    const MixerFloor floor = mixer_floor(problem_);
    CostVector& bounds = search_.proved.bounds;
    const auto inputs = static_cast<std::int64_t>(problem_.target_droplets()) + bounds[Cost::waste];
    bounds.raise(Cost::mixers, floor.mixers);
    bounds.raise(Cost::components, floor.mixers + 2 * inputs);
    const std::optional<std::string> refutation = refute_margins(problem_, floor);
    is_refuted_ = refutation.has_value();
    if (search_.traits.has_fixed_pool || problem_.target_droplets() <= 2 * part_droplets) {
      if (const std::optional<Holding> best = solve(problem_, 1)) offer(best->graph);
    } else {
      solve_in_parts();
    }
    if (refutation) {
      search_.proved.refutation = *refutation + (shortfall_.empty() ? "" : " ") + shortfall_;
    } else if (!search_.solved() && !shortfall_.empty()) {
      search_.remarks.push_back(shortfall_);
    }
  }

 private:
  Outcome solve_even(const Problem& problem, Effort effort) {
    search_.begin("searches with even splits");
    Control control = search_.control;
    control.effort = effort;
    control.progress = nullptr;
    return even_solver_(with_even_splits(problem), control);
  }

  void relax() {
    even_ = solve_even(problem_, Effort::fast);
    if (even_.status == Status::undecided && search_.control.effort != Effort::fast) {
      even_ = solve_even(problem_, Effort::standard);
    }
    if (even_.status == Status::impossible) search_.proved.refutation = even_.reason;
    search_.proved.bounds.raise(problem_.minimize[0], even_.lower_bound);
  }

  /// A graph that is as good as the best with even splits is the best.
  void offer(const MixingGraph& graph) {
    search_.offer(graph);
    const auto is_matched = [&](Cost cost) {
      return search_.counts().of(cost) == even_.counts.of(cost);
    };
    const auto is_asked = [&](Cost cost) {
      return std::ranges::count(problem_.minimize, cost) > 0;
    };
    if (even_.status == Status::optimal && search_.solved() &&
        std::ranges::all_of(problem_.minimize, is_matched)) {
      search_.proved.exhausted_costs =
          static_cast<std::size_t>(std::ranges::count_if(priorities(problem_), is_asked));
    }
  }

  /// For the current effort. The parts of a job share its work, but each may go on until it holds.
  [[nodiscard]] std::int64_t work_for(std::size_t parts, bool holds) const {
    const std::int64_t least = small_job_work[static_cast<std::size_t>(search_.effort)];
    const std::size_t droplets = std::clamp(problem_.target_droplets(), small_job, large_job);
    const auto share = static_cast<std::int64_t>(least / small_job * droplets / parts);
    return holds ? share : std::max(share, least);
  }

  /// Solves the whole problem, or one of so many parts.
  std::optional<Holding> solve(const Problem& problem, std::size_t parts) {
    const bool is_whole = &problem == &problem_;
    std::optional<Holding> best;
    const auto is_done = [&](const Population& population) {
      if (const Holding* found = population.best();
          found != nullptr && (!best || found->beats(*best))) {
        best = *found;
        // The record ranks by cost alone, so the tightest graph is offered only at the end.
        if (is_whole && !problem.tightest) offer(best->graph);
      }
      // A refuted problem is searched only to say what tolerance would do.
      return search_.finished() || (search_.first_will_do && best) ||
             (is_refuted_ && search_.effort != Effort::fast);
    };
    search_.effort = Effort::fast;
    Population population(problem, search_);
    if (is_whole) population.add_start(even_.graph);
    if (is_done(population)) return best;
    search_.for_each_effort([&] {
      // Many parts cannot each afford every start.
      for (const Start& start : std::span(starts).first(parts > 2 ? 1 : starts.size())) {
        if (start.effort != search_.effort || is_done(population)) continue;
        population.add_start(solve_even(problem_for(start, problem), Effort::fast).graph);
      }
      const std::int64_t work = work_for(parts, best.has_value());
      population.anneal(work, [&] { return is_done(population); });
      if (is_done(population) || population.best() != nullptr || is_refuted_) return;
      // Stirred graphs are far larger than those that the annealer may yet find, so they are kept
      // apart.
      if (const std::optional<MixingGraph> graph = stir(problem, population)) {
        Population stirred(problem, search_);
        stirred.add_start(*graph);
        stirred.anneal(work / 2, [&] { return is_done(stirred); });
        is_done(stirred);
      }
    });
    if (!best && population.nearest()) shortfall_ = shortfall_text(*population.nearest(), problem);
    return best;
  }

  std::optional<MixingGraph> stir(const Problem& problem, const Population& population) {
    search_.begin("stirred pools");
    Budget budget = search_.budget(stirring_work[static_cast<std::size_t>(search_.effort)]);
    if (problem.job == Job::mix) return stir_pool(problem, budget);
    if (problem.job == Job::reach || !population.nearest()) return std::nullopt;
    return with_stirred_pools(*population.nearest(), problem, budget);
  }

  void solve_in_parts() {
    if (even_.has_graph() && !problem_.tightest && check_margins(even_.graph, problem_).empty()) {
      offer(even_.graph);
    }
    const std::vector<Subproblem> parts = cut_up(problem_, part_droplets);
    std::vector<std::size_t> missing;
    missing.reserve(problem_.targets.size());
    for (const Target& target : problem_.targets) missing.push_back(target.droplets);
    MixingGraph whole;
    for (const Subproblem& part : parts) {
      const std::optional<Holding> best = solve(part.problem, parts.size());
      if (!best) return;
      add_part(part, best->graph, missing, whole);
    }
    whole.finish();
    if (check_margins(whole, problem_).empty()) offer(whole);
  }

  Search& search_;
  const Problem& problem_;
  EvenSolver even_solver_;
  /// Of the problem with even splits.
  Outcome even_;
  bool is_refuted_ = false;
  std::string shortfall_;
};

}  // namespace

void solve_with_margins(Search& search, EvenSolver solve_even) { Solver(search, solve_even).run(); }

}  // namespace mixgraph
