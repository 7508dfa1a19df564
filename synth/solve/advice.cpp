#include "synth/solve/advice.h"

#include <fmt/core.h>

#include <algorithm>

#include "mixgraph/margins/likely.h"
#include "synth/solve/solve.h"
#include "synth/spec/rewrite.h"

namespace synth {
namespace {

using mixgraph::Rational;

/// Each try is a search, and is this much wider than the last.
constexpr int most_tries = 4;
const Rational widening(3, 2);
/// A target that may be off by half of itself is no target.
const Rational widest(1, 2);

/// The same for a graph that fails. The first try is just over what that graph would hold, and the
/// last is the widest that a spec can state.
constexpr int most_holding_tries = 8;
const Rational headroom(21, 20);
const Rational holding_widening(5, 4);
const Rational widest_stated(99, 100);

/// Nothing if the spec holds. Otherwise the tolerance that its graph would, or 0 if it has none.
std::optional<Rational> shortfall(const Spec& spec, const HoldingTest& test,
                                  mixgraph::Control control) {
  control.progress = nullptr;
  // What the default search makes likely with the least effort, it does with any.
  const mixgraph::Outcome found = solve(spec, quickly(control));
  if (!found.has_graph() || control.stopped()) return 0;
  const mixgraph::ErrorAnalysis analysis = sample_devices(found.graph, spec.problem, test.errors);
  if (is_surely_likely(analysis) && (!test.also || test.also(spec))) return std::nullopt;
  return analysis.likely_tolerance;
}

std::optional<Rational> holding_tolerance(const Spec& spec, Rational held, const HoldingTest& test,
                                          const mixgraph::Control& control) {
  Rational tolerance;
  for (int tries = 0; tries < most_holding_tries && tolerance < widest_stated; ++tries) {
    tolerance =
        std::max<Rational>({held * headroom, tolerance * holding_widening, test.least_tolerance});
    tolerance = std::min(mixgraph::rounded_outward(tolerance, 2, true), widest_stated);
    if (tolerance == 0 || control.stopped()) break;
    if (control.progress) {
      control.progress("trying a tolerance of " + mixgraph::plain_text(tolerance * 100) + "%");
    }
    const std::optional<Rational> lack =
        shortfall(with_least_tolerance(spec, tolerance), test, control);
    if (!lack) return tolerance;
    held = *lack;
  }
  return std::nullopt;
}

bool predilution_helps(const Spec& spec, const HoldingTest& test,
                       const mixgraph::Control& control) {
  if (control.stopped()) return false;
  const Spec diluted = with_predilution(spec);
  const auto factor = &netlist::Fluid::predilution;
  if (std::ranges::equal(fluids_of(spec), fluids_of(diluted), {}, factor, factor)) return false;
  if (control.progress) control.progress("trying a predilution");
  return !shortfall(diluted, test, control);
}

}  // namespace

netlist::Remedies advise_holding(const Spec& spec, const mixgraph::MixingGraph& graph,
                                 const HoldingTest& test, const mixgraph::Control& control) {
  if (!spec.source) return {};
  const Rational held = sample_devices(graph, spec.problem, test.errors).likely_tolerance;
  return {holding_tolerance(spec, held, test, control), predilution_helps(spec, test, control)};
}

void advise_tolerance(mixgraph::Outcome& outcome, const Spec& spec,
                      const mixgraph::Control& control) {
  if (!outcome.tolerance_to_try || !spec.source || spec.problem.tightest) return;
  Rational tolerance = *outcome.tolerance_to_try;
  for (int tries = 0; tries < most_tries && tolerance <= widest && !control.stopped(); ++tries) {
    const std::string percent = mixgraph::plain_text(tolerance * 100) + "%";
    if (control.progress) control.progress("trying a tolerance of " + percent);
    Spec wider = with_least_tolerance(spec, tolerance);
    wider.problem.device.reset();
    // `decide` takes the search's own path to its first graph, but passes over replicates.
    const mixgraph::Outcome found =
        wider.replicated.empty() ? decide(wider, control) : solve(wider, control);
    if (found.is_solvable()) {
      outcome.reason += fmt::format(
          " A tolerance of {} would do, for the job and for each target whose own is narrower.",
          percent);
      return;
    }
    tolerance = mixgraph::rounded_outward(tolerance * widening, 2, true);
  }
}

}  // namespace synth
