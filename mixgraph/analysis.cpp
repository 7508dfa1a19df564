#include "mixgraph/analysis.h"

#include <algorithm>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/graph/topological_sort.hpp>
#include <iterator>
#include <stdexcept>

#include "mixgraph/core/validate.h"

namespace mixgraph {

std::int64_t Counts::of(Cost cost) const {
  switch (cost) {
    case Cost::components:
      return static_cast<std::int64_t>(components);
    case Cost::waste:
      return static_cast<std::int64_t>(waste);
    case Cost::mixers:
      return static_cast<std::int64_t>(mixers);
    case Cost::depth:
      return static_cast<std::int64_t>(depth);
    case Cost::area:
    case Cost::load:
      return 0;  // not a count
    case Cost::reactant:
      break;
  }
  return weighted_reactant;
}

Counts count(const MixingGraph& graph, const Problem& problem) {
  require_known_fluids(graph, problem.fluids.size());
  Counts counts;
  counts.components = graph.nodes.size();
  for (const Node& node : graph.nodes) {
    counts.mixers += node.kind == Kind::mixer ? 1 : 0;
    counts.waste += node.kind == Kind::waste ? 1 : 0;
    if (node.kind != Kind::dispenser) continue;
    const std::int64_t weight = problem.fluids[node.label].weight;
    counts.reactant += weight > 0 ? 1 : 0;
    counts.weighted_reactant += weight;
  }
  for (const std::size_t depth : depths(graph)) counts.depth = std::max(counts.depth, depth);
  return counts;
}

std::vector<Mixture> contents(const MixingGraph& graph, const std::vector<Fluid>& fluids) {
  require_upstream_first(graph);
  require_known_fluids(graph, fluids.size());
  std::vector<Mixture> holds;
  holds.reserve(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    if (node.kind == Kind::dispenser) {
      holds.push_back(fluids[node.label].value);
    } else if (node.kind == Kind::mixer) {
      holds.push_back(midpoint(holds[node.from[0]], holds[node.from[1]]));
    } else {
      holds.push_back(holds[node.from[0]]);
    }
  }
  return holds;
}

std::vector<std::size_t> depths(const MixingGraph& graph) {
  require_upstream_first(graph);
  std::vector<std::size_t> result;
  result.reserve(graph.nodes.size());
  for (const Node& node : graph.nodes) {
    std::size_t above = 0;
    for (const NodeId source : node.sources()) above = std::max(above, result[source]);
    result.push_back(above + (node.kind == Kind::mixer ? 1 : 0));
  }
  return result;
}

std::optional<std::vector<NodeId>> topological_order(
    std::size_t vertices, const std::vector<std::pair<NodeId, NodeId>>& edges) {
  // Boost lists the vertices downstream first, so it gets the edges reversed.
  std::vector<std::pair<NodeId, NodeId>> reversed;
  reversed.reserve(edges.size());
  for (const auto& [from, to] : edges) {
    if (std::max(from, to) >= vertices) throw std::invalid_argument("an edge ends at no vertex");
    reversed.emplace_back(to, from);
  }
  const boost::compressed_sparse_row_graph<boost::directedS> graph(
      boost::edges_are_unsorted_multi_pass, reversed.begin(), reversed.end(), vertices);
  std::vector<NodeId> order;
  try {
    boost::topological_sort(graph, std::back_inserter(order));
  } catch (const boost::not_a_dag&) {
    return std::nullopt;
  }
  return order;
}

}  // namespace mixgraph
