// A plan is the form in which pool algorithms think: droplets sit in slots, and a mix replaces the
// droplets of two slots by their mean.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

using Slot = std::uint32_t;

struct Mix {
  Slot a = 0;
  Slot b = 0;
  bool operator==(const Mix&) const = default;
};

using Plan = std::vector<Mix>;

/// For each slot, the target that its last droplet serves, if any.
using Delivery = std::vector<std::optional<std::uint32_t>>;

/// The graph of `plan`, where slot i starts with a droplet of `fluids[i]`. Mixes and droplets that
/// no target needs are left out.
MixingGraph graph_of(const Plan& plan, const std::vector<std::uint32_t>& fluids,
                     const Delivery& delivery);

}  // namespace mixgraph
