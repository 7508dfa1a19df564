#include "synth/solve/advice.h"

#include <fmt/core.h>

#include "mixgraph/margins/range.h"
#include "synth/solve/solve.h"

namespace synth {
namespace {

using mixgraph::Rational;

/// Each try is a search, and is this much wider than the last.
constexpr int most_tries = 4;
const Rational widening(3, 2);
/// A target that may be off by half of itself is no target.
const Rational widest(1, 2);

}  // namespace

void advise_tolerance(mixgraph::Outcome& outcome, const Spec& spec,
                      const mixgraph::Control& control) {
  if (!outcome.tolerance_to_try || !spec.with_least_tolerance || spec.problem.tightest) return;
  Rational tolerance = *outcome.tolerance_to_try;
  for (int tries = 0; tries < most_tries && tolerance <= widest && !control.stopped(); ++tries) {
    const std::string percent = mixgraph::plain_text(tolerance * 100) + "%";
    if (control.progress) control.progress("trying a tolerance of " + percent);
    Spec wider = spec.with_least_tolerance(tolerance);
    wider.problem.minimize = spec.problem.minimize;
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
