// From a mixing graph to a chip's wiring, from which the placer and the router each start.
#pragma once

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"

namespace netlist {

/// The components with what they hold, and the channels between their ports, with no geometry yet.
/// Component i is node i, and channels stand in the order of the nodes and sources that take them.
/// The name, the units and the summary are left to the caller.
///
/// Throws `std::invalid_argument` if the technology is not valid or the graph's wiring not sound.
Netlist wire(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
             const Technology& technology);

}  // namespace netlist
