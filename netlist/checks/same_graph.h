// Whether a run made a netlist's graph: the same mixers, wired the same way.
//
// Both graphs are coloured together by what lies upstream and downstream of each node, until no
// colour splits any more (Weisfeiler and Leman). They must then have as many nodes of each colour.
// That tells any two droplets apart that differ in what they hold, in any of their ancestors or in
// any of their uses. It could miss only a rewiring between parts that look alike from every node.
#pragma once

#include "mixgraph/graph.h"
#include "netlist/verify.h"

namespace netlist::checks {

/// The chip's wiring must be sound.
Faults compare_graphs(const Wiring& chip, const mixgraph::MixingGraph& made);

}  // namespace netlist::checks
