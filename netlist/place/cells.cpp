#include "netlist/place/placer.h"

#include <algorithm>

namespace netlist {
namespace {

void assign_ranks(CellGraph& graph) {
  const std::size_t count = graph.cells.size();
  std::vector<Separation> gaps;
  gaps.reserve(graph.links.size());
  for (const auto [from, to] : graph.links) gaps.push_back({from, to, 1});
  const std::vector<std::int64_t> ranks = potentials_for(count, std::move(gaps), slack_work(graph));
  const std::vector<std::uint32_t> parts = connected_parts(count, graph.links);
  std::vector<std::int64_t> top = ranks;
  for (std::size_t c = 0; c < count; ++c) top[parts[c]] = std::min(top[parts[c]], ranks[c]);
  for (std::size_t c = 0; c < count; ++c) {
    graph.cells[c].part = parts[c];
    graph.cells[c].rank = static_cast<std::uint32_t>(ranks[c] - top[parts[c]]);
  }
}

}  // namespace

CellGraph make_cells(const mixgraph::MixingGraph& graph) {
  CellGraph result;
  std::vector<std::uint32_t> cell_of(graph.nodes.size());
  for (mixgraph::NodeId id = 0; id < graph.nodes.size(); ++id) {
    const mixgraph::Node& node = graph.nodes[id];
    if (node.kind == Kind::mixer) {
      cell_of[id] = static_cast<std::uint32_t>(result.cells.size());
      result.cells.push_back({id});
    }
    for (const mixgraph::NodeId source : node.sources()) {
      const bool dispensed = graph.nodes[source].kind == Kind::dispenser;
      if (node.kind == Kind::mixer && dispensed) {
        result.cells.back().has_dispenser = true;
      } else if (node.kind == Kind::mixer) {
        result.links.push_back({cell_of[source], cell_of[id]});
      } else if (dispensed) {
        result.cells.push_back({source});
      } else {
        result.cells[cell_of[source]].has_sink = true;
      }
    }
  }
  assign_ranks(result);
  return result;
}

std::int64_t slack_work(const CellGraph& graph) { return 200'000 + 10 * std::ssize(graph.links); }

}  // namespace netlist
