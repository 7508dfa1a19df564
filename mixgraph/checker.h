// The independent checker. It shares no logic with any synthesizer or analysis.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

struct Fault {
  /// The node at fault, unless the fault is of the whole graph.
  std::optional<NodeId> node;
  std::string message;
};

/// Replays `graph` exactly and holds it to `problem`: wiring, targets, steps, supplies and limits.
/// The graph may be broken in any way. No fault means that it solves the problem.
std::vector<Fault> check_graph(const MixingGraph& graph, const Problem& problem);

/// True if no drawing on one layer has each mixer's inlets side by side, its outlets side by side,
/// and no two channels crossing. The wiring must be sound.
bool must_cross(const MixingGraph& graph);

}  // namespace mixgraph
