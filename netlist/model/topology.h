// A wiring seen as a graph. Every port must have exactly one channel.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"
#include "netlist/netlist.h"

namespace netlist {

struct Topology {
  /// The components, upstream first.
  std::vector<std::uint32_t> order;
  /// The mixers among them.
  std::vector<std::uint32_t> mixers;
  /// For each component, the channel on each port.
  std::vector<std::array<std::uint32_t, 4>> channel_at;
};

/// Throws `std::invalid_argument` if the channels form a cycle.
Topology topology_of(const Wiring& chip);

/// For each component, the first one of its connected part.
std::vector<std::uint32_t> connected_parts(const Wiring& chip);

/// Node i of the graph is component `topology.order[i]`.
mixgraph::MixingGraph graph_of(const Wiring& chip, const Topology& topology);

/// The fluids as the graph's analyses take them.
std::vector<mixgraph::Fluid> pure_fluids(const Wiring& chip);

/// Value `index` of `mixture`; and for a solvent, with the share that the stocks dissolved in it
/// bring.
Rational with_dissolved(const Wiring& chip, const Mixture& mixture, std::size_t index);

/// The fluid of a dispenser, the target of a reservoir, and otherwise the kind.
std::string_view title_of(const Wiring& chip, const Component& part);

/// The first fluid that has the concentration of this one. On a board, the two share a reservoir.
std::uint32_t first_equal_fluid(const Wiring& chip, std::uint32_t fluid);

/// Reservoirs that are collected together: one replicate of a target.
struct Well {
  std::uint32_t target = 0;
  /// Counted from 1.
  std::size_t replicate = 1;
  std::vector<std::uint32_t> outlets = {};
};

/// By target, and then by replicate.
std::vector<Well> wells_of(const Wiring& chip);

}  // namespace netlist
