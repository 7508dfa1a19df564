#include "netlist/model/topology.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <stdexcept>
#include <utility>

#include "mixgraph/analysis.h"
#include "netlist/model/graphs.h"

namespace netlist {

Topology topology_of(const Wiring& chip) {
  Topology topology;
  topology.channel_at.resize(chip.components.size());
  std::vector<std::pair<mixgraph::NodeId, mixgraph::NodeId>> edges;
  edges.reserve(chip.channels.size());
  for (std::uint32_t c = 0; c < chip.channels.size(); ++c) {
    const Channel& channel = chip.channels[c];
    for (const End& end : {channel.from, channel.to}) {
      topology.channel_at[end.component][end.port] = c;
    }
    edges.emplace_back(channel.from.component, channel.to.component);
  }
  auto order = mixgraph::topological_order(chip.components.size(), edges);
  if (!order) throw std::invalid_argument("the netlist's channels form a cycle");
  topology.order = std::move(*order);
  for (const std::uint32_t c : topology.order) {
    if (chip.components[c].kind == Kind::mixer) topology.mixers.push_back(c);
  }
  return topology;
}

std::vector<std::uint32_t> connected_parts(std::size_t vertices, const std::vector<Link>& links) {
  boost::disjoint_sets_with_storage<> sets(vertices);
  for (const auto [from, to] : links) sets.union_set(from, to);
  std::vector<std::uint32_t> first(vertices);
  for (auto v = static_cast<std::uint32_t>(vertices); v-- > 0;) first[sets.find_set(v)] = v;
  for (std::uint32_t v = 0; v < vertices; ++v) first[v] = first[sets.find_set(v)];
  return first;
}

std::vector<std::uint32_t> connected_parts(const Wiring& chip) {
  std::vector<Link> links;
  links.reserve(chip.channels.size());
  for (const Channel& each : chip.channels) {
    links.push_back({each.from.component, each.to.component});
  }
  return connected_parts(chip.components.size(), links);
}

mixgraph::MixingGraph graph_of(const Wiring& chip, const Topology& topology) {
  mixgraph::MixingGraph graph;
  std::vector<mixgraph::NodeId> node_of(chip.components.size());
  for (const std::uint32_t c : topology.order) {
    mixgraph::Node node{chip.components[c].kind, chip.components[c].label, {}};
    for (std::size_t port = 0; port < inlets(node.kind); ++port) {
      node.from[port] = node_of[chip.channels[topology.channel_at[c][port]].from.component];
    }
    node_of[c] = static_cast<mixgraph::NodeId>(graph.nodes.size());
    graph.nodes.push_back(node);
  }
  return graph;
}

std::vector<mixgraph::Fluid> pure_fluids(const Wiring& chip) {
  std::vector<mixgraph::Fluid> fluids;
  for (const Fluid& fluid : chip.fluids) {
    Mixture value(chip.in_shares ? chip.fluids.size() : 1);
    if (chip.in_shares) {
      value[fluids.size()] = 1;
    } else {
      value[0] = fluid.concentration.value_or(0);
    }
    mixgraph::Fluid& pure = fluids.emplace_back(mixgraph::Fluid{fluid.name, std::move(value)});
    pure.is_buffer = fluid.is_buffer;
    if (fluid.solvent.empty() || !chip.in_shares) continue;
    const auto solvent = std::ranges::find(chip.fluids, fluid.solvent, &Fluid::name);
    pure.solvent = solvent - chip.fluids.begin();
    pure.solvent_brought = mixgraph::fraction(solvent->predilution, fluid.predilution);
  }
  return fluids;
}

Rational with_dissolved(const Wiring& chip, const Mixture& mixture, std::size_t index) {
  Rational share = mixture[index];
  for (std::size_t f = 0; chip.in_shares && f < mixture.size(); ++f) {
    const Fluid& stock = chip.fluids[f];
    if (stock.solvent.empty() || stock.solvent != chip.fluids[index].name) continue;
    share += mixture[f] * chip.fluids[index].predilution / stock.predilution;
  }
  return share;
}

std::string_view title_of(const Wiring& chip, const Component& part) {
  if (part.kind == Kind::dispenser) return chip.fluids[part.label].name;
  return part.kind == Kind::reservoir ? chip.targets[part.label].name : name_of(part.kind);
}

std::uint32_t first_equal_fluid(const Wiring& chip, std::uint32_t fluid) {
  if (chip.in_shares) return fluid;
  return std::ranges::find(chip.fluids, chip.fluids[fluid].concentration, &Fluid::concentration) -
         chip.fluids.begin();
}

std::vector<Well> wells_of(const Wiring& chip) {
  std::vector<std::vector<std::uint32_t>> outlets(chip.targets.size());
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    if (chip.components[c].kind == Kind::reservoir) outlets[chip.components[c].label].push_back(c);
  }
  std::vector<Well> wells;
  for (std::uint32_t t = 0; t < outlets.size(); ++t) {
    const std::size_t count = outlets[t].size();
    const std::size_t replicates = std::min<std::size_t>(chip.targets[t].replicates, count);
    for (std::size_t r = 0; r < replicates; ++r) {
      wells.push_back({t,
                       r + 1,
                       {outlets[t].begin() + r * count / replicates,
                        outlets[t].begin() + (r + 1) * count / replicates}});
    }
  }
  return wells;
}

}  // namespace netlist
