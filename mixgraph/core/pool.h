// A pool in the form that the theorem works on, and the theorem's test.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mixgraph/number.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// The concentration of each supplied droplet, in slot order.
std::vector<Rational> pool_of(const Problem& problem);

/// The same pool as whole numbers with sum zero and no common divisor: each droplet's distance from
/// the mean, in the largest unit that measures them all. A plan mixes one just as it does the
/// other.
std::vector<Integer> centred(const std::vector<Rational>& pool);

/// Nothing if `pool` can be mixed perfectly; otherwise the reason, for a lab engineer.
///
/// This is Coviello Gonzalez and Chrobak's condition (MC) as one gcd, with no factoring: four or
/// more droplets mix exactly when the mean lies a binary fraction of the pool's step from a
/// droplet.
std::optional<std::string> why_unmixable(const std::vector<Rational>& pool);

}  // namespace mixgraph
