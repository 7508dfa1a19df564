// Inputs with more digits than the searches' machine words can hold.
#pragma once

#include <string_view>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"

namespace synth {

/// For a `reach` job that was left `undecided`. If its inputs have very many digits, searches again
/// with them rounded, and keeps the graph only if it solves the true problem. Failing that, the
/// reason names the digits as a cause. Any other outcome comes back as it is.
mixgraph::Outcome retry_rounded(mixgraph::Outcome outcome, const mixgraph::Problem& problem,
                                const mixgraph::Control& control, std::string_view algorithm);

}  // namespace synth
