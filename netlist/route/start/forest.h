// The plan of a first drawing: a spanning forest of the links, which hangs down from its roots.
// Every other link is a chord.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/route/model/layout.h"

namespace netlist::routing {

/// For each net, true for a few links without which the rest is planar. None of them could be put
/// back. If the links that are `lifted` already are such a set, the answer is no larger.
std::vector<bool> crossing_links(const NetGraph& graph, const std::vector<bool>& lifted);

struct Forest {
  struct Node {
    /// The link from which the mixer hangs, or `none` for a root.
    std::uint32_t parent = none;
    /// Deeper than that of the mixer above it.
    int level = 0;
    /// True if its fork is at the top.
    bool upside_down = false;
  };

  /// For each mixer.
  std::vector<Node> nodes;
  /// From left to right.
  std::vector<std::uint32_t> roots;
  /// For each net: its pins, and whether it may pass over others on layer 1.
  std::vector<Pins> pins;
  std::vector<bool> may_cross;
};

/// Follows a planar embedding of the links that are not `crossing`, so that no other chord crosses.
/// Its longest face is outside. `seed` chooses among embeddings and roots.
Forest planar_forest(const NetGraph& graph, const std::vector<bool>& crossing, std::uint64_t seed);

/// Hangs each mixer below both its sources. Any chord may cross, but links run with the flow, so a
/// large tangled graph needs far less meander.
Forest downstream_forest(const NetGraph& graph);

}  // namespace netlist::routing
