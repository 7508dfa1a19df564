#include "synth/flow/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <chrono>

#include "mixgraph/margins/check.h"
#include "mixgraph/margins/likely.h"
#include "mixgraph/synthesize.h"
#include "synth/flow/design.h"
#include "synth/flow/files.h"
#include "synth/solve/aims.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

/// The eighths of each tolerance that a published method is given next.
constexpr std::array finer_eighths = {6, 4, 3, 2, 1};

bool holds_on_device(const mixgraph::Outcome& outcome, const Spec& spec) {
  return outcome.has_graph() && is_surely_likely(outcome.graph, spec.problem) != false;
}

void round_more_finely(Contender& contender, const Spec& spec, const mixgraph::Control& control) {
  mixgraph::Outcome& outcome = contender.outcome;
  if (!spec.problem.demanded().any() && !outcome.has_graph()) return;
  for (const int eighths : finer_eighths) {
    if (holds_on_device(outcome, spec) || control.stopped()) return;
    Spec finer = spec;
    finer.problem = with_even_splits(spec.problem);
    narrow_tolerances(finer.problem, mixgraph::fraction(eighths, 8));
    const mixgraph::Outcome found = solve(finer, control, contender.algorithm);
    outcome.out_of_budget |= found.out_of_budget;
    if (!found.has_graph()) return;
    if (mixgraph::Outcome judged = evaluate(found.graph, spec); holds_on_device(judged, spec)) {
      outcome = std::move(judged);
      outcome.out_of_budget = found.out_of_budget;
      contender.rounding = mixgraph::fraction(eighths, 8);
    }
  }
}

Contender run(std::string_view algorithm, const Spec& spec, const mixgraph::Control& control) {
  using Clock = std::chrono::steady_clock;
  if (control.progress) control.progress(fmt::format("running {}", algorithm));
  const Clock::time_point start = Clock::now();
  Contender contender{algorithm};
  mixgraph::Outcome& outcome = contender.outcome;
  try {
    outcome = algorithm == given_algorithm ? evaluate_given(spec) : solve(spec, control, algorithm);
    if (algorithm != given_algorithm && algorithm != "auto") {
      round_more_finely(contender, spec, control);
    }
  } catch (const mixgraph::NotApplicable& refusal) {
    return {algorithm, bare_outcome(mixgraph::Status::undecided, refusal.what()), false};
  }
  contender.milliseconds =
      std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start).count();
  // The time limit ends "auto" too, and a method that is known to be optimal has lost nothing.
  outcome.out_of_budget |= algorithm == "auto" && control.stopped();
  if (outcome.status == mixgraph::Status::optimal) outcome.out_of_budget = false;
  if (outcome.has_graph()) {
    const mixgraph::ErrorAnalysis analysis = analyse_errors(
        outcome.graph, spec.problem, {spec.board ? spec.board->errors : spec.technology.errors});
    for (const mixgraph::Margin& margin : analysis.margins) {
      contender.worst_error = std::max(contender.worst_error, margin.worst_error);
    }
    contender.worst_error = mixgraph::rounded_outward(contender.worst_error, 6, true);
    contender.share_holding = analysis.share_holding;
    contender.fails =
        spec.problem.device && !mixgraph::is_likely(analysis.share_holding.value_or(1));
  }
  outcome.graph = {};
  return contender;
}

}  // namespace

std::vector<mixgraph::Rational> Contender::figures() const {
  if (!has_solved()) return {};
  const mixgraph::Counts& counts = outcome.counts;
  const mixgraph::Rational seconds = mixgraph::fraction(milliseconds, 1000);
  return {counts.mixers,     counts.waste, counts.reactant, counts.depth,
          counts.components, worst_error,  seconds};
}

Comparison compare_algorithms(const Spec& spec, const mixgraph::Control& control) {
  require_workable_size(spec);
  std::vector<Contender> contenders;
  for (const std::string_view algorithm : mixgraph::algorithm_names(spec.problem.job)) {
    contenders.push_back(run(algorithm, spec.minimizes_load ? by_reactant(spec) : spec, control));
  }
  if (spec.graph) contenders.push_back(run(given_algorithm, spec, control));
  return {spec.name, spec.notices, std::move(contenders)};
}

mixgraph::Outcome Comparison::verdict() const {
  const auto solver = std::ranges::find_if(contenders, &Contender::has_solved);
  const mixgraph::Outcome& own = contenders[0].outcome;
  const bool is_open = own.status == mixgraph::Status::undecided;
  return is_open && solver != contenders.end() ? solver->outcome : own;
}

mixgraph::Outcome verdict_on(const std::vector<Comparison>& comparisons) {
  for (const Comparison& comparison : comparisons) {
    const mixgraph::Outcome own = comparison.verdict();
    if (!own.is_solvable()) return bare_outcome(own.status, comparison.name + ": " + own.reason);
  }
  return bare_outcome(mixgraph::Status::feasible);
}

std::vector<Total> totals_of(const std::vector<Comparison>& comparisons) {
  const auto add = [](mixgraph::Counts& sum, const mixgraph::Counts& more) {
    using Counts = mixgraph::Counts;
    for (const auto count : {&Counts::mixers, &Counts::waste, &Counts::reactant, &Counts::depth,
                             &Counts::components}) {
      sum.*count += more.*count;
    }
  };
  std::vector<Total> totals;
  for (const Comparison& comparison : comparisons) {
    const Contender& ours = comparison.contenders[0];
    for (const Contender& contender : comparison.contenders) {
      auto total = std::ranges::find(totals, contender.algorithm, &Total::algorithm);
      if (total == totals.end()) total = totals.insert(total, {contender.algorithm});
      total->out_of_budget += contender.outcome.out_of_budget ? 1 : 0;
      if (!contender.has_solved()) continue;
      ++total->solved;
      total->failing += contender.fails ? 1 : 0;
      total->milliseconds += contender.milliseconds;
      add(total->counts, contender.outcome.counts);
      if (!ours.has_solved()) total->of_auto.reset();
      if (total->of_auto) add(*total->of_auto, ours.outcome.counts);
    }
  }
  return totals;
}

}  // namespace synth
