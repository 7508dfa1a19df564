// From a mixing graph to a placed chip.
#pragma once

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "netlist/netlist.h"
#include "netlist/technology.h"

namespace netlist {

struct PlaceOptions {
  /// False leaves each row as the graph lists it, to measure what ordering gains.
  bool ordered = true;
  /// Up to this many channels, none on layer 1 could move to layer 0.
  std::size_t maximal_layer_zero = 2000;
};

/// Places, wires and times a graph that has passed the checker. Component i is node i. The name,
/// the units and the summary are left to the caller, and so is a chip over the technology's size.
Netlist place(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology, const PlaceOptions& options = {});

}  // namespace netlist
