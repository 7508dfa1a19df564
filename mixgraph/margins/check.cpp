#include "mixgraph/margins/check.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "mixgraph/analysis.h"
#include "mixgraph/core/traits.h"
#include "mixgraph/margins/range.h"

namespace mixgraph {

std::string_view uneven_text(const DeviceErrors& errors) {
  if (errors.dispense == 0) return "uneven splits";
  return errors.split == 0 ? "uneven dispenses" : "uneven splits and dispenses";
}

std::vector<Fault> check_margins(const MixingGraph& graph, const Problem& problem) {
  std::vector<Fault> faults;
  if (!problem.demanded().any()) return faults;
  ErrorAnalysis analysis = analyse_errors(
      graph, problem, {.errors = problem.demanded(), .scope = ErrorOptions::Scope::proof});
  for (const ValueRange& range : by_target(std::move(analysis.ranges), problem)) {
    const Target& target = problem.targets[range.target];
    const Rational low = with_dissolved(problem.fluids, target.low, range.fluid);
    const Rational high = with_dissolved(problem.fluids, target.high, range.fluid);
    if (low <= range.low && range.high <= high) continue;
    const bool is_shown = range.reached_low < low || high < range.reached_high;
    // Once a target is known to fail, its other values are not narrowed.
    if (!is_shown && analysis.margins[range.target].can_fail) continue;
    faults.push_back(
        {range.reservoir,
         fmt::format("with {}, {}{} {} from {} to {}, and its tolerance is from {} to {}",
                     uneven_text(problem.demanded()), target.name,
                     problem.in_shares ? "'s share of " + problem.fluids[range.fluid].name : "",
                     is_shown ? "may be" : "is only proved to be", decimal_text(range.low),
                     decimal_text(range.high), decimal_text(low), decimal_text(high))});
  }
  return faults;
}

std::vector<Fault> check_replicates(const MixingGraph& graph, const Problem& problem,
                                    const std::vector<std::size_t>& replicated) {
  if (replicated.empty()) return {};
  const std::vector<Mixture> holds = contents(graph, problem.fluids);
  // For each target that has no fault yet, its first droplet.
  std::map<std::size_t, const Mixture*> first;
  for (const std::size_t t : replicated) first[t] = nullptr;
  std::vector<Fault> faults;
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    const auto target = first.find(graph.nodes[id].label);
    if (graph.nodes[id].kind != Kind::reservoir || target == first.end()) continue;
    if (target->second == nullptr) target->second = &holds[id];
    if (*target->second == holds[id]) continue;
    faults.push_back({id, fmt::format("the replicates of {} are not exactly equal",
                                      problem.targets[target->first].name)});
    first.erase(target);
  }
  return faults;
}

Rational tolerance_held(const MixingGraph& graph, const Problem& problem) {
  const ErrorAnalysis analysis = analyse_errors(graph, problem, {problem.demanded()});
  Rational worst;
  for (const ValueRange& range : analysis.ranges) {
    const Target& target = problem.targets[range.target];
    if (!target.tightest || target.is_exact() || !is_judged(problem, range.fluid)) continue;
    const Rational asked = with_dissolved(problem.fluids, target.ideal, range.fluid);
    worst = std::max(worst, relative_error(range.low, range.high, asked));
  }
  return rounded_outward(worst, 3, true);
}

void set_tolerance(Target& target, const Problem& problem, const Rational& tolerance) {
  Rational slack;
  for (const bool buffer : {false, true}) {
    for (std::size_t v = 0; v < target.ideal.size(); ++v) {
      if (buffer == is_judged(problem, v)) continue;
      if (buffer && target.low[v] == 0 && target.high[v] == 0) continue;
      const Rational width = buffer ? slack : Rational(tolerance * abs(target.ideal[v]));
      target.low[v] = target.ideal[v] - width;
      target.high[v] = target.ideal[v] + width;
      slack += width;
    }
  }
}

void narrow_tolerances(Problem& problem, const Rational& share) {
  for (Target& target : problem.targets) {
    for (std::size_t v = 0; v < target.ideal.size(); ++v) {
      for (Rational* end : {&target.low[v], &target.high[v]}) {
        *end = target.ideal[v] + (*end - target.ideal[v]) * share;
      }
    }
  }
}

Problem with_even_splits(Problem problem) {
  problem.split_error = problem.dispense_error = std::nullopt;
  problem.device.reset();
  problem.tightest = false;
  for (Target& target : problem.targets) target.tightest = false;
  return problem;
}

Problem tightened(const Problem& problem, const MixingGraph& graph) {
  Problem result = problem;
  if (!problem.tightest) return result;
  result.tightest = false;
  const Rational tolerance = tolerance_held(graph, problem);
  for (Target& target : result.targets) {
    if (target.tightest && !target.is_exact()) set_tolerance(target, problem, tolerance);
    target.tightest = false;
  }
  return result;
}

}  // namespace mixgraph
