// Lower bounds that need no search. docs/theory/proofs.md gives each argument.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "mixgraph/core/costs.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// No graph for `problem`, which `refute` has let pass, has less of any cost.
CostVector lower_bounds(const Problem& problem);

/// Where targets fix shares: the least and the most droplets of a fluid that the targets can hold
/// in all.
std::pair<Rational, Rational> total_share(const Problem& problem, std::size_t fluid);

/// Where targets fix shares: the fewest droplets of each fluid that any graph dispenses.
std::vector<std::int64_t> min_inputs(const Problem& problem);

}  // namespace mixgraph
