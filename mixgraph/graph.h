// The mixing graph. It is wiring only: what a droplet holds follows from the dispensers.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

namespace mixgraph {

using NodeId = std::uint32_t;

enum class Kind : std::uint8_t { dispenser, mixer, reservoir, waste };

/// How many droplets a node takes, and how many it gives.
constexpr std::size_t inlets(Kind kind) {
  if (kind == Kind::mixer) return 2;
  return kind == Kind::dispenser ? 0 : 1;
}
constexpr std::size_t outlets(Kind kind) {
  if (kind == Kind::mixer) return 2;
  return kind == Kind::dispenser ? 1 : 0;
}

struct Node {
  Kind kind = Kind::waste;
  /// A dispenser's fluid or a reservoir's target, as an index into the problem.
  std::uint32_t label = 0;
  std::array<NodeId, 2> from = {};

  [[nodiscard]] std::span<const NodeId> sources() const { return {from.data(), inlets(kind)}; }
  bool operator==(const Node&) const = default;
};

/// Nodes stand upstream first: each takes its droplets from earlier ones.
struct MixingGraph {
  std::vector<Node> nodes;

  NodeId dispense(std::uint32_t fluid) { return add({Kind::dispenser, fluid, {}}); }
  NodeId mix(NodeId a, NodeId b) { return add({Kind::mixer, 0, {a, b}}); }
  NodeId collect(NodeId source, std::uint32_t target) {
    return add({Kind::reservoir, target, {source, 0}});
  }
  NodeId discard(NodeId source) { return add({Kind::waste, 0, {source, 0}}); }

  /// Drops the nodes that feed no reservoir, and sends each droplet that nothing takes to waste.
  /// Wiring that cannot be finished is left as it is, and gets `std::invalid_argument`.
  void finish();

  bool operator==(const MixingGraph&) const = default;

 private:
  NodeId add(const Node& node) {
    nodes.push_back(node);
    return static_cast<NodeId>(nodes.size() - 1);
  }
};

}  // namespace mixgraph
