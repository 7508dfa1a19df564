#include "synth/solve/solve.h"

#include <fmt/core.h>

#include <algorithm>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/traits.h"
#include "mixgraph/core/validate.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"

namespace synth {
namespace {

using mixgraph::Outcome;
using mixgraph::Problem;
using mixgraph::Rational;
using mixgraph::Status;

/// Past this, even a quick search takes seconds.
constexpr std::size_t most_mended_mixers = 1000;
/// Inputs that span more steps than this leave the searches few bits of their 64 for mixing.
constexpr std::size_t max_input_bits = 40;
/// Fine enough that a graph which is only nearly right is seldom mistaken for one that is.
constexpr long rounded_bits = 30;

/// What is proved of one of several problems that would serve a spec is not proved of the spec.
Outcome for_whole_spec(Outcome outcome, const Spec& spec) {
  if (spec.narrowing.empty()) return outcome;
  if (outcome.status == Status::impossible) {
    outcome.status = Status::undecided;
    outcome.reason = fmt::format("There is no graph {}. {}", spec.narrowing, outcome.reason);
  } else if (outcome.status == Status::optimal) {
    outcome.status = Status::feasible;
    outcome.remarks.push_back(fmt::format("No graph is better {}.", spec.narrowing));
  } else if (outcome.lower_bound > 0) {
    outcome.remarks.push_back(fmt::format("The lower bound holds {}.", spec.narrowing));
  }
  return outcome;
}

/// With no limit of any kind, a graph for one droplet can be built again for each of the others.
bool is_unlimited(const Problem& problem) {
  const mixgraph::Limits& limits = problem.limits;
  return !limits.mixers && !limits.waste &&
         std::ranges::none_of(problem.fluids,
                              [](const auto& fluid) { return fluid.supply.has_value(); });
}

/// Every droplet is a weighted mean of inputs, so rounding those to whole steps moves it by at most
/// half a step. A range is narrowed by that if it has room, and else widened so as to lose no
/// graph.
Problem rounded(Problem problem, const Rational& step) {
  for (mixgraph::Fluid& fluid : problem.fluids) {
    fluid.value[0] = mixgraph::round_to_nearest(fluid.value[0] / step) * step;
  }
  for (mixgraph::Target& target : problem.targets) {
    const Rational inward =
        target.high[0] - target.low[0] > 2 * step ? Rational(step / 2) : Rational(-step / 2);
    target.low[0] += inward;
    target.high[0] -= inward;
    target.ideal[0] = std::clamp(target.ideal[0], target.low[0], target.high[0]);
  }
  return problem;
}

/// For a `reach` job that was left `undecided`. If its inputs have very many digits, searches again
/// with them rounded, and keeps the graph only if it solves the true problem. Failing that, the
/// reason names the digits as a cause. Any other outcome comes back as it is.
Outcome retry_rounded(Outcome outcome, const Problem& problem, const mixgraph::Control& control,
                      std::string_view algorithm) {
  if (outcome.status != Status::undecided || problem.job != mixgraph::Job::reach ||
      problem.in_shares || control.stopped()) {
    return outcome;
  }
  Rational step;
  Rational span;
  for (const mixgraph::Fluid& fluid : problem.fluids) {
    const Rational apart = abs(fluid.value[0] - problem.fluids[0].value[0]);
    step = mixgraph::common_measure(step, apart);
    span = std::max(span, apart);
  }
  if (step == 0 || mixgraph::bit_length(mixgraph::round_up(span / step)) <= max_input_bits) {
    return outcome;
  }
  const Outcome near =
      synthesize(rounded(problem, span * mixgraph::power(2, -rounded_bits)), control, algorithm);
  if (near.has_graph()) {
    Outcome exact = evaluate(near.graph, problem);
    if (exact.has_graph()) return exact;
  }
  outcome.reason += fmt::format(
      " The inputs differ by steps of {}, which is more digits than it can work with; round them, "
      "or give a tolerance.",
      mixgraph::decimal_text(step));
  return outcome;
}

/// A supply leads the searches another way, on which they may miss a graph that keeps it.
Outcome retry_unsupplied(Outcome outcome, const Problem& problem, const Spec& spec,
                         const mixgraph::Control& control, std::string_view algorithm) {
  const mixgraph::Traits traits = traits_of(problem);
  if (outcome.status != Status::undecided || !traits.has_supply || traits.has_fixed_pool ||
      control.stopped()) {
    return outcome;
  }
  Problem free = problem;
  for (mixgraph::Fluid& fluid : free.fluids) fluid.supply.reset();
  const Outcome found = synthesize_replicates(free, spec.replicated, control, algorithm);
  if (!found.has_graph()) return outcome;
  Outcome kept = mixgraph::evaluate(found.graph, problem);
  return kept.has_graph() ? kept : outcome;
}

Outcome solve_once(const Problem& whole, const Spec& spec, const mixgraph::Control& control,
                   std::string_view algorithm) {
  const auto solve_ideal = [&](const Problem& problem, const mixgraph::Control& how) {
    Outcome outcome = synthesize_replicates(problem, spec.replicated, how, algorithm);
    if (spec.replicated.empty()) {
      outcome = retry_rounded(std::move(outcome), problem, how, algorithm);
    }
    return retry_unsupplied(std::move(outcome), problem, spec, how, algorithm);
  };
  if (algorithm != "auto") return solve_ideal(whole, control);
  mixgraph::require_well_formed(whole);
  return solve_likely(whole, control, solve_ideal, spec.replicated);
}

/// A search steers by its first cost, and may leave much of a later one that it could have saved.
/// So each later cost gets a search of its own: a free one, and if that gives up some of the costs
/// before it, one that is held to them.
Outcome mend_later_costs(Outcome best, const Spec& spec, mixgraph::Control control) {
  const Problem& problem = spec.problem;
  const auto order = priorities(problem);
  const auto rank = [&](const Outcome& of) { return rank_of(of.counts, {}, problem); };
  for (const auto* cost = order.begin() + 1; cost != order.end() && !control.stopped(); ++cost) {
    const bool is_asked = cost - order.begin() < std::ssize(problem.minimize);
    if (is_asked && best.status == Status::optimal) continue;
    // Of the costs that only break ties, the size of the chip is worth a quick search.
    if (!is_asked &&
        (*cost != mixgraph::Cost::components || best.counts.mixers > most_mended_mixers)) {
      break;
    }
    if (!is_asked) control.effort = mixgraph::Effort::fast;
    Problem later = problem;
    later.minimize = {*cost};
    const auto gives_up_none = [&] {
      Outcome found = solve_once(later, spec, control, "auto");
      if (!holds_as_well(found, best, spec)) return false;
      if (rank(found) < rank(best)) {
        best.graph = std::move(found.graph);
        best.counts = found.counts;
        best.statistics = std::move(found.statistics);
      }
      return std::all_of(order.begin(), cost, [&](mixgraph::Cost earlier) {
        return found.counts.of(earlier) <= best.counts.of(earlier);
      });
    };
    if (gives_up_none() || control.stopped()) continue;
    for (const auto* earlier = order.begin(); earlier != cost; ++earlier) {
      hold_cost(later, *earlier, best.graph);
      // No limit is on components, so they go on steering.
      if (*earlier == mixgraph::Cost::components) later.minimize = {*earlier, *cost};
    }
    if (later.minimize != problem.minimize) gives_up_none();
  }
  return best;
}

}  // namespace

Outcome bare_outcome(Status status, std::string reason) {
  return {status, {}, {}, std::move(reason), 0, {}};
}

mixgraph::Control quickly(mixgraph::Control control) {
  control.effort = mixgraph::Effort::fast;
  return control;
}

Outcome solve(const Spec& spec, const mixgraph::Control& control, std::string_view algorithm) {
  if (!spec.refutation.empty()) return bare_outcome(Status::impossible, spec.refutation);
  Outcome outcome = solve_once(spec.problem, spec, control, algorithm);
  if (outcome.has_graph() && algorithm == "auto" && !spec.problem.tightest) {
    outcome = mend_later_costs(std::move(outcome), spec, control);
  }
  return for_whole_spec(std::move(outcome), spec);
}

Outcome solve_within(std::size_t depth, Spec spec, const mixgraph::Control& control) {
  spec.problem.limits.depth = depth;
  return solve(spec, control);
}

Outcome decide(const Spec& spec, const mixgraph::Control& control) {
  if (!spec.refutation.empty()) return bare_outcome(Status::impossible, spec.refutation);
  Problem problem = spec.problem;
  problem.device.reset();
  Outcome outcome =
      spec.replicated.empty() || is_unlimited(problem)
          ? retry_rounded(mixgraph::decide(problem, control), problem, control, "auto")
          : synthesize_replicates(problem, spec.replicated, control, "auto");
  outcome = retry_unsupplied(std::move(outcome), problem, spec, control, "auto");
  if (outcome.status == Status::optimal) outcome.status = Status::feasible;
  outcome.graph = {};
  return for_whole_spec(std::move(outcome), spec);
}

Outcome evaluate(const mixgraph::MixingGraph& graph, const Spec& spec) {
  Outcome outcome = mixgraph::evaluate(graph, spec.problem);
  if (outcome.status == Status::invalid) return outcome;
  std::vector<mixgraph::Fault> faults = check_replicates(graph, spec.problem, spec.replicated);
  if (faults.empty()) return for_whole_spec(std::move(outcome), spec);
  outcome = bare_outcome(Status::invalid, faults[0].message);
  outcome.faults = std::move(faults);
  return outcome;
}

std::size_t least_depth(Spec spec, const mixgraph::MixingGraph& graph) {
  spec.problem.minimize = {mixgraph::Cost::depth};
  return static_cast<std::size_t>(evaluate(graph, spec).lower_bound);
}

Outcome in_place_of(const Outcome& smallest, Outcome other, const Problem& problem,
                    std::string remark) {
  const bool costs_the_same = std::ranges::all_of(problem.minimize, [&](mixgraph::Cost cost) {
    return other.counts.of(cost) == smallest.counts.of(cost);
  });
  other.status = costs_the_same ? smallest.status : Status::feasible;
  other.lower_bound = smallest.lower_bound;
  other.remarks = {std::move(remark)};
  return other;
}

bool holds_as_well(const Outcome& other, const Outcome& first, const Spec& spec) {
  return other.has_graph() && (is_surely_likely(other.graph, spec.problem) != false ||
                               is_surely_likely(first.graph, spec.problem) == false);
}

}  // namespace synth
