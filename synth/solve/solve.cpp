#include "synth/solve/solve.h"

#include <fmt/core.h>

#include <algorithm>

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

mixgraph::Problem without_device(mixgraph::Problem problem) {
  problem.device.reset();
  return problem;
}

}  // namespace

Outcome solve(const Spec& spec, const mixgraph::Control& control, std::string_view algorithm) {
  if (!spec.refutation.empty()) return refuted(spec);
  const auto solve_ideal = [&](const mixgraph::Problem& problem, const mixgraph::Control& how) {
    Outcome outcome = synthesize_replicates(problem, spec.replicated, how, algorithm);
    if (spec.replicated.empty()) {
      outcome = retry_rounded(std::move(outcome), problem, how, algorithm);
    }
    return retry_unsupplied(std::move(outcome), problem, spec, how, algorithm);
  };
  if (algorithm != "auto") return for_whole_spec(solve_ideal(spec.problem, control), spec);
  mixgraph::require_well_formed(spec.problem);
  return for_whole_spec(solve_likely(spec.problem, control, solve_ideal, spec.replicated), spec);
}

Outcome decide(const Spec& spec, const mixgraph::Control& control) {
  if (!spec.refutation.empty()) return refuted(spec);
  const mixgraph::Problem problem = without_device(spec.problem);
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
