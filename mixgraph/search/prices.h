// What the parts of a graph cost, for the searches that steer by one number.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"

namespace mixgraph {

/// The annealers' other prices, and their temperatures, are in the same units.
inline constexpr int mixer_price = 100;

struct Prices {
  int mixer = mixer_price;
  /// For a droplet of each fluid.
  std::vector<int> fluids;
  /// For each droplet past a mixer's two, or past a fluid's supply.
  int overdraft = 0;

  [[nodiscard]] std::int64_t of(const MixingGraph& graph) const {
    std::int64_t cost = 0;
    for (const Node& node : graph.nodes) {
      if (node.kind == Kind::mixer) cost += mixer;
      if (node.kind == Kind::dispenser) cost += fluids[node.label];
    }
    return cost;
  }
};

}  // namespace mixgraph
