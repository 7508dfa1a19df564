// A netlist seen as a graph. Every port must have exactly one channel.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"
#include "netlist/netlist.h"

namespace netlist {

struct Wiring {
  /// The components, upstream first.
  std::vector<std::uint32_t> order;
  /// For each component, the channel on each port.
  std::vector<std::array<std::uint32_t, 4>> channel_at;
};

/// Throws `std::invalid_argument` if the channels form a cycle.
Wiring wiring_of(const Netlist& chip);

/// Node i of the graph is component `wiring.order[i]`.
mixgraph::MixingGraph graph_of(const Netlist& chip, const Wiring& wiring);

/// The fluids as the graph's analyses take them.
std::vector<mixgraph::Fluid> pure_fluids(const Netlist& chip);

}  // namespace netlist
