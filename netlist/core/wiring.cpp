#include "netlist/core/wiring.h"

#include <stdexcept>
#include <utility>

#include "mixgraph/analysis.h"

namespace netlist {

Wiring wiring_of(const Netlist& chip) {
  Wiring wiring;
  wiring.channel_at.resize(chip.components.size());
  std::vector<std::pair<mixgraph::NodeId, mixgraph::NodeId>> edges;
  edges.reserve(chip.channels.size());
  for (std::uint32_t c = 0; c < chip.channels.size(); ++c) {
    const Channel& channel = chip.channels[c];
    for (const End& end : {channel.from, channel.to}) {
      wiring.channel_at[end.component][end.port] = c;
    }
    edges.emplace_back(channel.from.component, channel.to.component);
  }
  auto order = mixgraph::topological_order(chip.components.size(), edges);
  if (!order) throw std::invalid_argument("the netlist's channels form a cycle");
  wiring.order = std::move(*order);
  return wiring;
}

mixgraph::MixingGraph graph_of(const Netlist& chip, const Wiring& wiring) {
  mixgraph::MixingGraph graph;
  std::vector<mixgraph::NodeId> node_of(chip.components.size());
  for (const std::uint32_t c : wiring.order) {
    mixgraph::Node node{chip.components[c].kind, chip.components[c].label, {}};
    for (std::size_t port = 0; port < inlets(node.kind); ++port) {
      node.from[port] = node_of[chip.channels[wiring.channel_at[c][port]].from.component];
    }
    node_of[c] = static_cast<mixgraph::NodeId>(graph.nodes.size());
    graph.nodes.push_back(node);
  }
  return graph;
}

std::vector<mixgraph::Fluid> pure_fluids(const Netlist& chip) {
  std::vector<mixgraph::Fluid> fluids;
  for (const Fluid& fluid : chip.fluids) {
    Mixture value(chip.in_shares ? chip.fluids.size() : 1);
    if (chip.in_shares) {
      value[fluids.size()] = 1;
    } else {
      value[0] = fluid.concentration.value_or(0);
    }
    fluids.push_back({fluid.name, std::move(value)});
  }
  return fluids;
}

}  // namespace netlist
