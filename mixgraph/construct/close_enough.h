// Mixing to within a tolerance, which every pool allows.
#pragma once

#include <optional>
#include <vector>

#include "mixgraph/core/pool.h"
#include "mixgraph/number.h"

namespace mixgraph {

/// Mixes the weakest droplet with the strongest until all lie from `low` to `high`. Each mix takes
/// at least 1/(2n) off the pool's variance, so this ends if the mean lies strictly between the two.
/// Gives up when the plan would pass `most` mixes.
std::optional<Plan> mix_extremes(const std::vector<Rational>& pool, const Rational& low,
                                 const Rational& high, std::size_t most);

/// The same with no crossing: the droplets stand in a ring, and the neighbours that differ most are
/// mixed. That takes more mixers, and time in proportion to the pool for each.
std::optional<Plan> mix_neighbours(const std::vector<Rational>& pool, const Rational& low,
                                   const Rational& high, std::size_t most);

/// Fits a plan to the range from `low` to `high`: cuts it at the first point where all droplets lie
/// within, goes on with the extremes if there is none, and drops last mixes that are not needed.
Plan fit_to_range(Plan plan, std::vector<Rational> pool, const Rational& low, const Rational& high);

/// Each droplet's distance from the mean in whole steps, rounded so that the sum stays zero. A mix
/// averages the errors of rounding too, so a plan that mixes this perfectly leaves the pool itself
/// within about half a step of its mean.
std::vector<Rational> rounded_about_mean(const std::vector<Rational>& pool, const Rational& mean,
                                         const Rational& step);

}  // namespace mixgraph
