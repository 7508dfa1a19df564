// Replicates: targets whose droplets must be exactly equal, and not just each within a tolerance.
#pragma once

#include <cstddef>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"

namespace synth {

/// Solves `problem` so that all droplets of each target in `replicated` are equal.
///
/// It first searches with no such rule, which gives the lower bound and often the answer. Failing
/// that, it pins each target to one value that a graph was seen to make, and searches again. Pinned
/// values leave no room for uneven splits, so there it averages the droplets with more mixers: any
/// mixture of droplets within a tolerance is within it too. This takes up to four searches.
mixgraph::Outcome synthesize_replicates(const mixgraph::Problem& problem,
                                        const std::vector<std::size_t>& replicated,
                                        const mixgraph::Control& control,
                                        std::string_view algorithm);

}  // namespace synth
