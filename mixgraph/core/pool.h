// A pool in the form that the theorem works on, the theorem's test, and plans for mixing one.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/graph.h"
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

using Slot = std::uint32_t;

struct Mix {
  Slot a = 0;
  Slot b = 0;
  bool operator==(const Mix&) const = default;
};

/// The form in which pool algorithms think: droplets sit in slots, and a mix replaces the droplets
/// of two slots by their mean.
using Plan = std::vector<Mix>;

/// For each slot, the target that its last droplet serves, if any.
using Delivery = std::vector<std::optional<std::uint32_t>>;

/// The graph of `plan`, where slot i starts with a droplet of `fluids[i]`. Mixes and droplets that
/// no target needs are left out.
MixingGraph graph_of(const Plan& plan, const std::vector<std::uint32_t>& fluids,
                     const Delivery& delivery);

}  // namespace mixgraph
