// What runs when. A graph that holds also solves the problem with even splits, so whatever is
// proved of that problem carries over. Its graphs are where the annealer starts.
#include "mixgraph/margins/solve.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <span>
#include <utility>

#include "mixgraph/core/subproblem.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/population.h"
#include "mixgraph/margins/range.h"
#include "mixgraph/synthesize.h"

namespace mixgraph {
namespace {

/// A job of over twice this many droplets is also solved in parts, whose graphs side by side are
/// one more start. The parts get this share of the work.
constexpr std::size_t part_droplets = 20;
constexpr std::size_t part_targets = 12;
constexpr double parts_share = 0.5;
/// Where annealing fails, the share of the work that goes to patches, and again to the patched
/// graph.
constexpr double patched_share = 0.25;
/// The work for a job of up to `small_job` droplets, at each effort. It grows in proportion up to
/// `large_job` droplets.
constexpr PerEffort small_job_work = {20'000'000, 280'000'000, 4'000'000'000};
constexpr std::size_t small_job = 16;
constexpr std::size_t large_job = 80;
/// With less, the annealer seldom gets even a small part to hold.
constexpr std::int64_t least_work = 10'000'000;
/// For pools mixed in rounds, whose work is nearly all in their proofs.
constexpr PerEffort rounds_work = {50'000'000, 200'000'000, 2'000'000'000};

/// The limit on mixers at which the search for the tightest graph starts. The annealer settles a
/// graph of this size at the least effort.
constexpr std::size_t first_rung = 12;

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

/// The problem with even splits whose graph is a start. It has no limit on size, and none on supply
/// unless the pool is given.
Problem problem_for(const Start& start, const Problem& whole) {
  Problem problem = less_dispenses(whole);
  problem.limits = {.depth = {}, .mixers = {}, .waste = {}, .planar = whole.limits.planar};
  if (!traits_of(whole).has_fixed_pool) {
    for (Fluid& fluid : problem.fluids) fluid.supply.reset();
  }
  if (start.saves_waste) problem.minimize = {Cost::waste};
  narrow_tolerances(problem, fraction(start.eighths, 8));
  return problem;
}

/// A part of a large job, and how many times its graph is built.
using RepeatedPart = std::pair<Subproblem, std::size_t>;

/// Each part gets its share of the whole's droplets, limits and supplies.
std::vector<RepeatedPart> share_out(const Problem& problem) {
  const auto divide_up = [](std::size_t a, std::size_t b) { return (a + b - 1) / b; };
  const Indices axes = indices_where(problem.targets[0].ideal.size(), [&](std::size_t v) {
    return v == 0 || is_judged(problem, v);
  });
  std::vector<RepeatedPart> parts;
  std::size_t made = 0;
  for (const Indices& region : regions_of(problem, axes, part_targets)) {
    auto& [part, copies] = parts.emplace_back(subproblem_of(problem, region), 0);
    copies = divide_up(part.problem.target_droplets(), part_droplets);
    for (Target& target : part.problem.targets) {
      target.droplets = divide_up(target.droplets, copies);
    }
    made += copies * part.problem.target_droplets();
  }
  for (RepeatedPart& repeated : parts) {
    Problem& own = repeated.first.problem;
    const auto share = [&](std::optional<std::size_t>& limit) {
      if (limit) limit = Integer(Integer(*limit) * own.target_droplets() / made).get_ui();
    };
    share(own.limits.mixers);
    share(own.limits.waste);
    for (Fluid& fluid : own.fluids) share(fluid.supply);
  }
  return parts;
}

std::string percent_text(const Rational& fraction) {
  return decimal_text(rounded_outward(fraction * 100, 3, true)) + "%";
}

struct Shortfall {
  /// Which targets of a graph fail; empty if none does.
  std::string text;
  /// One that they would hold.
  std::optional<Rational> tolerance;
};

Shortfall shortfall_of(const MixingGraph& graph, const Problem& problem) {
  constexpr std::size_t max_named = 5;
  // A search at the new tolerance takes another path, and may not come by this very graph.
  const Rational headroom(9, 8);
  const std::vector<Margin> margins = analyse_errors(graph, problem, {problem.demanded()}).margins;
  Indices failing = indices_where(margins.size(), [&](std::size_t t) {
    return !margins[t].holds.value_or(margins[t].worst_error == 0);
  });
  if (failing.empty()) return {};
  sort_by(failing, [&](std::size_t t) { return Rational(-margins[t].worst_error); });
  std::string text =
      fmt::format("In the nearest chip, of {} mixers,", count(graph, problem).mixers);
  for (std::size_t i = 0; i < std::min(failing.size(), max_named); ++i) {
    const Margin& margin = margins[failing[i]];
    text += fmt::format("{} {} {} {} off where {} is allowed", i == 0 ? "" : ";",
                        problem.targets[failing[i]].name,
                        margin.can_fail ? "can be" : "is only proved to be at most",
                        percent_text(margin.worst_error), percent_text(*margin.tolerance));
  }
  if (failing.size() > max_named) {
    text += fmt::format("; and {} more fail", failing.size() - max_named);
  }
  return {text + ".", rounded_outward(margins[failing[0]].worst_error * headroom, 2, true)};
}

class Solver {
 public:
  explicit Solver(Search& search) : search_(search), problem_(search.problem) {}

  void run() {
    relax();
    if (search_.proved.refutation) return;
    const MixerFloor floor = mixer_floor(problem_);
    CostVector& bounds = search_.proved.bounds;
    const auto inputs = static_cast<std::int64_t>(problem_.target_droplets()) + bounds[Cost::waste];
    bounds.raise(Cost::mixers, floor.mixers);
    bounds.raise(Cost::components, floor.mixers + 2 * inputs);
    const std::optional<std::string> refutation = refute_margins(problem_, floor);
    // A refuted problem is searched only to say what tolerance would do.
    const Effort effort = refutation ? Effort::fast : search_.control.effort;
    if (const std::optional<Holding> best =
            problem_.tightest ? climb(effort) : solve({problem_, effort, 1})) {
      offer(best->graph);
    }
    search_.tolerance_to_try = shortfall_.tolerance;
    if (refutation) {
      search_.proved.refutation =
          *refutation + (shortfall_.text.empty() ? "" : " ") + shortfall_.text;
    } else if (!search_.solved() && !shortfall_.text.empty()) {
      search_.remarks.push_back(shortfall_.text);
    }
  }

 private:
  /// The whole problem, or a part of it.
  struct Task {
    const Problem& problem;
    Effort effort;
    /// Of the work that a job of its size gets.
    double share;
  };

  Outcome solve_even(const Problem& problem, Effort effort) {
    search_.begin("searches with even splits");
    return synthesize(with_even_splits(problem),
                      {effort, search_.control.threads, search_.control.stop});
  }

  void relax() {
    const Problem relaxed = less_dispenses(problem_);
    even_ = solve_even(relaxed, Effort::fast);
    if (even_.status == Status::undecided && search_.control.effort != Effort::fast) {
      even_ = solve_even(relaxed, Effort::standard);
    }
    if (even_.status == Status::impossible) {
      search_.proved.refutation =
          (problem_.dispense_error > 0 ? "Uneven dispenses take a part of each tolerance. " : "") +
          even_.reason;
    }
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

  /// The tightest graph. With much room the annealer spreads its work too thin, so the limit on
  /// mixers doubles up to the problem's, and each search goes on from the last. Any limit thus does
  /// at least as well as each rung below it.
  std::optional<Holding> climb(Effort effort) {
    const std::size_t most = problem_.limits.mixers.value_or(first_rung);
    std::optional<Holding> best;
    Problem lower = problem_;
    for (std::size_t rung = first_rung; rung < most && !search_.finished(); rung *= 2) {
      if (std::cmp_less(rung, search_.proved.bounds[Cost::mixers])) continue;
      lower.limits.mixers = rung;
      best = solve({lower, effort, 1}, best);
      // A graph that leaves half of its room unused has no use for more.
      if (best && (search_.first_will_do || 2 * count(best->graph, lower).mixers <= rung)) {
        return best;
      }
    }
    return solve({problem_, effort, 1}, best);
  }

  /// Runs a pass at each effort up to the task's, so that more effort is never worse. `best` is a
  /// graph to beat.
  std::optional<Holding> solve(const Task& task, std::optional<Holding> best = std::nullopt) {
    Population population(task.problem, search_);
    if (best) population.add_start(best->graph);
    if (is_whole(task)) population.add_start(even_.graph);
    for (const Effort effort : {Effort::fast, Effort::standard, Effort::max}) {
      if (effort > task.effort || is_done(task, population, best)) break;
      run_pass({task.problem, effort, task.share}, population, best);
    }
    if (!best && population.nearest()) {
      shortfall_ = shortfall_of(*population.nearest(), task.problem);
    }
    return best;
  }

  [[nodiscard]] bool is_whole(const Task& task) const { return &task.problem == &problem_; }

  /// Takes the population's best graph if that beats `best`, and says whether to stop.
  bool is_done(const Task& task, const Population& population, std::optional<Holding>& best) {
    const Holding* found = population.best();
    if (found != nullptr && (!best || found->beats(*best))) {
      best = *found;
      // The record ranks by cost alone, so the tightest graph is offered only at the end.
      if (is_whole(task) && !problem_.tightest) offer(best->graph);
    }
    return search_.finished() || (search_.first_will_do && best);
  }

  void run_pass(const Task& task, Population& population, std::optional<Holding>& best) {
    const auto improve = [&](Population& graphs, double share) {
      graphs.anneal(work_for(task, share), task.effort,
                    [&] { return is_done(task, graphs, best); });
      return is_done(task, graphs, best);
    };
    // A small share of the work cannot afford every start.
    const bool is_rich = task.share == 1 && task.problem.target_droplets() <= 2 * large_job;
    for (const Start& start : std::span(starts).first(is_rich ? starts.size() : 1)) {
      if (start.effort != task.effort || is_done(task, population, best)) continue;
      population.add_start(solve_even(problem_for(start, task.problem), Effort::fast).graph);
    }
    if (is_done(task, population, best)) return;
    double share = 1;
    if (!search_.traits.has_fixed_pool && task.problem.target_droplets() > 2 * part_droplets &&
        is_whole(task)) {
      if (const std::optional<MixingGraph> graph = join_parts(task)) population.add_start(*graph);
      share -= parts_share;
    }
    if (improve(population, share) || population.best() != nullptr) return;
    // A patched graph is far larger than those that the annealer may yet find, so it is kept apart.
    if (const std::optional<MixingGraph> graph = patch(task, population.nearest())) {
      Population patched(task.problem, search_);
      patched.add_start(*graph);
      improve(patched, patched_share);
    }
  }

  static std::int64_t work_for(const Task& task, double share) {
    const std::size_t droplets = std::clamp(task.problem.target_droplets(), small_job, large_job);
    const std::size_t full = small_job_work.at(task.effort) / small_job * droplets;
    return std::max(least_work,
                    static_cast<std::int64_t>(static_cast<double>(full) * task.share * share));
  }

  std::optional<MixingGraph> join_parts(const Task& task) {
    const std::vector<RepeatedPart> parts = share_out(task.problem);
    MixingGraph whole;
    for (const auto& [part, copies] : parts) {
      const double share = static_cast<double>(work_for(task, parts_share)) /
                           static_cast<double>(work_for({part.problem, task.effort, 1}, 1)) /
                           static_cast<double>(parts.size());
      const std::optional<Holding> best = solve({part.problem, task.effort, std::min(share, 1.0)});
      if (!best) return std::nullopt;
      for (std::size_t copy = 0; copy < copies; ++copy) {
        append(best->graph, part.fluids, part.targets, whole);
      }
    }
    // The copies may make more droplets than a target needs.
    std::vector<std::size_t> made(task.problem.targets.size());
    for (Node& node : whole.nodes) {
      if (node.kind != Kind::reservoir) continue;
      if (++made[node.label] > task.problem.targets[node.label].droplets) node.kind = Kind::waste;
    }
    whole.finish();
    return whole;
  }

  /// A graph that holds where the annealer found none, though it may pass a limit. One target gets
  /// a pool mixed in rounds. Of several, each that the nearest graph fails is solved on its own.
  std::optional<MixingGraph> patch(const Task& task, const std::optional<MixingGraph>& nearest) {
    const Problem& problem = task.problem;
    if (problem.job == Job::reach) return std::nullopt;
    if (problem.targets.size() == 1) {
      search_.begin("pools mixed in rounds");
      Budget budget = search_.budget(rounds_work.at(task.effort));
      return mix_in_rounds(problem, budget);
    }
    if (!nearest || problem.target_droplets() > 2 * large_job) return std::nullopt;
    std::vector<std::size_t> missing(problem.targets.size());
    for (const Fault& fault : check_margins(*nearest, problem)) {
      const std::uint32_t target = nearest->nodes[*fault.node].label;
      missing[target] = problem.targets[target].droplets;
    }
    MixingGraph graph = *nearest;
    for (Node& node : graph.nodes) {
      if (node.kind == Kind::reservoir && missing[node.label] > 0) node.kind = Kind::waste;
    }
    const auto failing = static_cast<double>(std::ssize(missing) - std::ranges::count(missing, 0));
    for (std::uint32_t t = 0; t < missing.size(); ++t) {
      if (missing[t] == 0) continue;
      const Subproblem part = subproblem_of(problem, {t});
      const std::optional<Holding> own =
          solve({part.problem, task.effort, task.share * patched_share / failing});
      if (!own) return std::nullopt;
      append(own->graph, part.fluids, part.targets, graph);
    }
    graph.finish();
    return graph;
  }

  Search& search_;
  const Problem& problem_;
  /// Of the problem with even splits.
  Outcome even_;
  Shortfall shortfall_;
};

}  // namespace

void solve_with_margins(Search& search) { Solver(search).run(); }

}  // namespace mixgraph
