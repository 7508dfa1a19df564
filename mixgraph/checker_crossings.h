// The checker's test of planarity, in a file of its own because Boost.Graph is slow to compile.
#pragma once

#include "mixgraph/graph.h"

namespace mixgraph {

/// True if no drawing on one layer has each mixer's inlets side by side, its outlets side by side,
/// and no two channels crossing. The wiring must be sound.
bool must_cross(const MixingGraph& graph);

}  // namespace mixgraph
