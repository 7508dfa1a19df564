#include "netlist/wire.h"

#include <array>
#include <stdexcept>
#include <utility>

#include "mixgraph/analysis.h"
#include "mixgraph/core/validate.h"

namespace netlist {
namespace {

using mixgraph::NodeId;

/// Whether the targets are met does not matter here.
void require_wired(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem) {
  mixgraph::require_mixtures(problem);
  mixgraph::require_upstream_first(graph);
  mixgraph::require_known_fluids(graph, problem.fluids.size());
  if (graph.nodes.empty()) throw std::invalid_argument("a graph to wire needs a node");
  std::vector<std::size_t> taken(graph.nodes.size());
  for (const mixgraph::Node& node : graph.nodes) {
    for (const NodeId source : node.sources()) ++taken[source];
    if (node.kind == Kind::reservoir && node.label >= problem.targets.size()) {
      throw std::invalid_argument("a reservoir needs one of the problem's targets");
    }
  }
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    if (taken[id] == outlets(graph.nodes[id].kind)) continue;
    throw std::invalid_argument("each droplet of node " + std::to_string(id) +
                                " must be taken once; `finish` sends spare ones to waste");
  }
}

void list_parts(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
                Wiring& chip) {
  chip.in_shares = problem.in_shares;
  for (const mixgraph::Fluid& fluid : problem.fluids) {
    chip.fluids.push_back({fluid.name, std::nullopt, ""});
    if (!problem.in_shares) chip.fluids.back().concentration = fluid.value[0];
  }
  for (const mixgraph::Target& target : problem.targets) {
    chip.targets.push_back({target.name, target.ideal});
  }
  std::vector<Mixture> holds = contents(graph, problem.fluids);
  std::array<std::size_t, all_kinds.size()> numbers = {};
  chip.components.resize(graph.nodes.size());
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    Component& part = chip.components[id];
    part.kind = graph.nodes[id].kind;
    part.label = graph.nodes[id].label;
    part.id =
        name_of(part.kind)[0] + std::to_string(++numbers[static_cast<std::size_t>(part.kind)]);
    part.holds = std::move(holds[id]);
  }
}

void list_channels(const mixgraph::MixingGraph& graph, Wiring& chip) {
  std::vector<std::uint32_t> next_port(graph.nodes.size());
  chip.channels.reserve(2 * graph.nodes.size());
  for (NodeId id = 0; id < graph.nodes.size(); ++id) {
    // A node's outlets are numbered after its inlets.
    for (const NodeId source : graph.nodes[id].sources()) {
      chip.channels.push_back({'c' + std::to_string(chip.channels.size() + 1),
                               {source, next_port[source]++},
                               {id, next_port[id]++}});
    }
  }
}

}  // namespace

Wiring wire(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem) {
  require_wired(graph, problem);
  Wiring chip;
  chip.generator = own_generator();

  chip.summary.counts = count(graph, problem);
  list_parts(graph, problem, chip);
  list_channels(graph, chip);
  return chip;
}

Unplaced wire(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology) {
  return {wire(graph, problem), technology};
}

}  // namespace netlist
