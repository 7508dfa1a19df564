// From a mixing graph to its wiring, from which the placer, the router and the scheduler start.
#pragma once

#include <cstdint>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"

namespace netlist {

/// The components with what they hold, and the channels between their ports. Component i is node
/// i, and channels stand in the order of the nodes and sources that take them. The name, the units
/// and the summary are left to the caller.
///
/// Throws `std::invalid_argument` if the graph's wiring is not sound.
Wiring wire(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem);

/// A wiring, with all else that `route` needs to make a chip of it.
struct Unplaced : Wiring {
  Technology technology;
  std::int64_t cycles = 1;
};

Unplaced wire(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology);

}  // namespace netlist
