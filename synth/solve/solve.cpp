#include "synth/solve/solve.h"

#include <fmt/core.h>

#include <algorithm>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/traits.h"
#include "mixgraph/core/validate.h"
#include "mixgraph/margins/check.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"
#include "synth/solve/replicates.h"
#include "synth/solve/rounding.h"

namespace synth {
namespace {

using mixgraph::Outcome;
using mixgraph::Status;

/// Past this, even a quick search takes seconds.
constexpr std::size_t most_mended_mixers = 1000;

Outcome refuted(const Spec& spec) {
  Outcome outcome;
  outcome.status = Status::impossible;
  outcome.reason = spec.refutation;
  return outcome;
}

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
bool is_unlimited(const mixgraph::Problem& problem) {
  const mixgraph::Limits& limits = problem.limits;
  return !limits.mixers && !limits.waste &&
         std::ranges::none_of(problem.fluids,
                              [](const auto& fluid) { return fluid.supply.has_value(); });
}

/// A supply leads the searches another way, on which they may miss a graph that keeps it.
Outcome retry_unsupplied(Outcome outcome, const mixgraph::Problem& problem, const Spec& spec,
                         const mixgraph::Control& control, std::string_view algorithm) {
  const mixgraph::Traits traits = traits_of(problem);
  if (outcome.status != Status::undecided || !traits.has_supply || traits.has_fixed_pool ||
      control.stopped()) {
    return outcome;
  }
  mixgraph::Problem free = problem;
  for (mixgraph::Fluid& fluid : free.fluids) fluid.supply.reset();
  const Outcome found = synthesize_replicates(free, spec.replicated, control, algorithm);
  if (!found.has_graph()) return outcome;
  Outcome kept = mixgraph::evaluate(found.graph, problem);
  return kept.has_graph() ? kept : outcome;
}

Outcome solve_once(const mixgraph::Problem& whole, const Spec& spec,
                   const mixgraph::Control& control, std::string_view algorithm) {
  const auto solve_ideal = [&](const mixgraph::Problem& problem, const mixgraph::Control& how) {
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
  const mixgraph::Problem& problem = spec.problem;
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
    mixgraph::Problem later = problem;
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

Outcome solve(const Spec& spec, const mixgraph::Control& control, std::string_view algorithm) {
  if (!spec.refutation.empty()) return refuted(spec);
  Outcome outcome = solve_once(spec.problem, spec, control, algorithm);
  if (outcome.has_graph() && algorithm == "auto" && !spec.problem.tightest) {
    outcome = mend_later_costs(std::move(outcome), spec, control);
  }
  return for_whole_spec(std::move(outcome), spec);
}

Outcome decide(const Spec& spec, const mixgraph::Control& control) {
  if (!spec.refutation.empty()) return refuted(spec);
  mixgraph::Problem problem = spec.problem;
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
  Outcome invalid;
  invalid.status = Status::invalid;
  invalid.faults = check_replicates(graph, spec.problem, spec.replicated);
  if (invalid.faults.empty()) return for_whole_spec(std::move(outcome), spec);
  invalid.reason = invalid.faults[0].message;
  return invalid;
}

std::size_t least_depth(Spec spec, const mixgraph::MixingGraph& graph) {
  spec.problem.minimize = {mixgraph::Cost::depth};
  return static_cast<std::size_t>(evaluate(graph, spec).lower_bound);
}

Outcome in_place_of(const Outcome& smallest, Outcome other, const mixgraph::Problem& problem,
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

std::vector<mixgraph::Fault> check_graph(const mixgraph::MixingGraph& graph, const Spec& spec) {
  std::vector<mixgraph::Fault> faults = mixgraph::check_graph(graph, spec.problem);
  return faults.empty() ? check_replicates(graph, spec.problem, spec.replicated) : faults;
}

}  // namespace synth
