// Lower bounds that need no search. docs/proofs.md gives each argument.
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

#include "mixgraph/problem.h"
#include "mixgraph/search.h"

namespace mixgraph {

/// No graph for `problem`, which `refute` has let pass, has less of any cost.
Figures lower_bounds(const Problem& problem);

/// True if a target's value fixes its share of each fluid, as `window_of` needs.
bool is_in_shares(const Problem& problem);

/// For such a problem: the least and the most droplets of a fluid that the targets can hold in all.
std::pair<Rational, Rational> total_share(const Problem& problem, std::size_t fluid);

/// For such a problem: the fewest droplets of each fluid that any graph dispenses.
std::vector<std::int64_t> least_inputs(const Problem& problem);

}  // namespace mixgraph
