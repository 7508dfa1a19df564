// Mixing to within a tolerance, which every pool allows.
#pragma once

#include <optional>
#include <vector>

#include "mixgraph/number.h"
#include "mixgraph/plan.h"

namespace mixgraph {

/// Mixes the weakest droplet with the strongest until all lie from `low` to `high`. Each mix takes
/// at least 1/(2n) off the pool's variance, so this ends if the mean lies strictly between the two.
/// Gives up when the plan would pass `most` mixes.
std::optional<Plan> mix_extremes(const std::vector<Rational>& pool, const Rational& low,
                                 const Rational& high, std::size_t most);

/// Cuts `plan` at the first point where all droplets lie from `low` to `high`.
void stop_when_close(Plan& plan, std::vector<Rational> pool, const Rational& low,
                     const Rational& high);

}  // namespace mixgraph
