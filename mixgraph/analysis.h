// What follows from a graph's wiring: contents, depths, counts and order. A graph whose nodes
// do not stand upstream first, or that dispenses an unknown fluid, gets `std::invalid_argument`.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <utility>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

struct Counts {
  std::size_t mixers = 0;
  std::size_t waste = 0;
  /// Dispensed droplets that are neither buffer nor of concentration 0.
  std::size_t reactant = 0;
  /// The most mixers on any path.
  std::size_t depth = 0;
  std::size_t components = 0;
  /// The same droplets as `reactant`, each times its fluid's weight.
  std::int64_t weighted_reactant = 0;

  /// The figure that `Problem::minimize` means by `cost`.
  [[nodiscard]] std::int64_t of(Cost cost) const;
};

Counts count(const MixingGraph& graph, const Problem& problem);

/// What each node gives or takes.
std::vector<Mixture> contents(const MixingGraph& graph, const std::vector<Fluid>& fluids);

/// For each node, the most mixers on a path that ends with it.
std::vector<std::size_t> depths(const MixingGraph& graph);

/// The vertices of any directed graph, upstream first; nothing if it has a cycle.
std::optional<std::vector<NodeId>> topological_order(
    std::size_t vertices, const std::vector<std::pair<NodeId, NodeId>>& edges);

}  // namespace mixgraph
