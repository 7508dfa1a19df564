#include "synth/solve/rounding.h"

#include <fmt/core.h>

#include <algorithm>

#include "mixgraph/synthesize.h"

namespace synth {
namespace {

using mixgraph::Outcome;
using mixgraph::Problem;
using mixgraph::Rational;
using mixgraph::Status;

/// Inputs that span more steps than this leave the searches few bits of their 64 for mixing.
constexpr std::size_t max_input_bits = 40;
/// Fine enough that a graph which is only nearly right is seldom mistaken for one that is.
constexpr long rounded_bits = 30;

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

}  // namespace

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

}  // namespace synth
