// From a mixing graph to a placed chip.
#pragma once

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"

namespace netlist {

/// Places, wires and times a graph. Component i is node i. The name, the units and the summary are
/// left to the caller. A chip that does not fit the technology is given all the same, in a size
/// that this call accepts as `max_width` and `max_height`.
///
/// Throws `std::invalid_argument` if the technology is not valid or the graph's wiring not sound.
Netlist place(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology);

}  // namespace netlist
