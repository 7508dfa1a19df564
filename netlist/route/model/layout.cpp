#include "netlist/route/model/layout.h"

#include <algorithm>
#include <utility>

#include "mixgraph/analysis.h"

namespace netlist::routing {
namespace {

Net net_between(std::uint32_t source, std::uint32_t sink) {
  if (source != none) return {sink == none ? Role::outlet : Role::link, {source, sink}};
  return {sink == none ? Role::direct : Role::feed, {sink, none}};
}

}  // namespace

NetGraph net_graph_of(const Wiring& chip) {
  std::vector<std::pair<mixgraph::NodeId, mixgraph::NodeId>> edges;
  edges.reserve(chip.channels.size());
  for (const Channel& channel : chip.channels) {
    edges.emplace_back(channel.from.component, channel.to.component);
  }
  NetGraph graph;
  std::vector<std::uint32_t> mixer_of(chip.components.size(), none);
  const auto order = mixgraph::topological_order(chip.components.size(), edges);
  for (const std::uint32_t component : order.value()) {
    if (chip.components[component].kind != Kind::mixer) continue;
    mixer_of[component] = graph.mixers();
    graph.components.push_back(component);
    graph.ends.emplace_back();
  }
  for (std::uint32_t index = 0; index < edges.size(); ++index) {
    const Net net = net_between(mixer_of[edges[index].first], mixer_of[edges[index].second]);
    graph.nets.push_back(net);
    for (const std::uint32_t end : {0U, 1U}) {
      if (net.mixers[end] == none) continue;
      std::array<NetEnd, 4>& ends = graph.ends[net.mixers[end]];
      const std::size_t first = net.at_fork(end) ? 2 : 0;
      ends[ends[first].net == none ? first : first + 1] = {index, end};
    }
  }
  return graph;
}

void Block::take(const Block& other) {
  if (width() <= 0) *this = other;
  *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
           std::max(bottom, other.bottom)};
}

Block block_between(GridCell a, GridCell b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.x, b.x), std::max(a.y, b.y)};
}

std::vector<GridCell> corners_of(const std::vector<GridCell>& cells) {
  const auto heading = [](GridCell from, GridCell to) {
    return GridCell{sign(to.x - from.x), sign(to.y - from.y), to.layer - from.layer};
  };
  std::vector<GridCell> corners;
  for (const GridCell cell : cells) {
    const std::size_t count = corners.size();
    if (count > 0 && corners.back() == cell) continue;
    if (count > 1 && heading(corners[count - 2], corners.back()) == heading(corners.back(), cell)) {
      corners.pop_back();
    }
    corners.push_back(cell);
  }
  return corners;
}

}  // namespace netlist::routing
