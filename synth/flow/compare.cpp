#include "synth/flow/compare.h"

#include <fmt/core.h>

#include <algorithm>
#include <chrono>

#include "mixgraph/synthesize.h"
#include "synth/flow/design.h"
#include "synth/flow/files.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

using mixgraph::Rational;

Rational worst_error(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem) {
  const std::vector<mixgraph::Mixture> holds = contents(graph, problem.fluids);
  Rational worst;
  for (std::size_t id = 0; id < holds.size(); ++id) {
    if (graph.nodes[id].kind != mixgraph::Kind::reservoir) continue;
    const mixgraph::Mixture& ideal = problem.targets[graph.nodes[id].label].ideal;
    for (std::size_t i = 0; i < ideal.size(); ++i) {
      const bool only_fills = problem.in_shares && problem.fluids[i].weight == 0;
      if (ideal[i] != 0 && !only_fills) {
        worst = std::max<Rational>(worst, abs(holds[id][i] / ideal[i] - 1));
      }
    }
  }
  return worst;
}

Contender run(std::string_view algorithm, const Spec& spec, const mixgraph::Control& control) {
  using Clock = std::chrono::steady_clock;
  if (control.progress) control.progress(fmt::format("running {}", algorithm));
  const Clock::time_point start = Clock::now();
  Contender contender{algorithm, std::nullopt};
  try {
    contender.outcome =
        algorithm == given_algorithm ? evaluate_given(spec) : solve(spec, control, algorithm);
  } catch (const mixgraph::NotApplicable& refusal) {
    contender.refusal = refusal.what();
    return contender;
  }
  contender.milliseconds =
      std::chrono::duration_cast<std::chrono::milliseconds>(Clock::now() - start).count();
  if (contender.outcome->has_graph()) {
    contender.worst_error = worst_error(contender.outcome->graph, spec.problem);
  }
  contender.outcome->graph = {};
  return contender;
}

}  // namespace

std::vector<Contender> compare_algorithms(const Spec& spec, const mixgraph::Control& control) {
  require_workable_size(spec);
  std::vector<Contender> contenders;
  for (const std::string_view algorithm : mixgraph::algorithm_names(spec.problem.job)) {
    contenders.push_back(run(algorithm, spec, control));
  }
  if (spec.graph) contenders.push_back(run(given_algorithm, spec, control));
  return contenders;
}

mixgraph::Outcome Comparison::verdict() const {
  const auto solver = std::ranges::find_if(contenders, &Contender::has_solved);
  const mixgraph::Outcome own = contenders[0].outcome.value_or(mixgraph::Outcome());
  return own.status == mixgraph::Status::undecided && solver != contenders.end() ? *solver->outcome
                                                                                 : own;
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
      if (!contender.has_solved()) continue;
      ++total->solved;
      total->milliseconds += contender.milliseconds;
      add(total->counts, contender.outcome->counts);
      if (!ours.has_solved()) total->of_auto.reset();
      if (total->of_auto) add(*total->of_auto, ours.outcome->counts);
    }
  }
  return totals;
}

}  // namespace synth
