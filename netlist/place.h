// From a mixing graph to a placed chip.
#pragma once

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"
#include "netlist/wire.h"

namespace netlist {

/// Places the parts, and plans lengths, widths and release times at which the chip is balanced. It
/// has room for those lengths. Unless the technology states a period, it takes the shortest at
/// which every well holds in simulation. A chip that does not fit the technology is given all the
/// same, in a size that this call accepts as `max_width` and `max_height`.
///
/// Throws `std::invalid_argument` if the technology is not valid or the wiring not sound.
Netlist place(Unplaced job);

/// The same for a graph. Component i is node i. The name, the units and the summary are left to the
/// caller.
Netlist place(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology);

}  // namespace netlist
