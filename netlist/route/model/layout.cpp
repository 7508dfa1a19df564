#include "netlist/route/model/layout.h"

#include <algorithm>

#include "netlist/model/topology.h"

namespace netlist::routing {
namespace {

Net net_between(std::uint32_t source, std::uint32_t sink) {
  if (source != none) return {sink == none ? Role::outlet : Role::link, {source, sink}};
  return {sink == none ? Role::direct : Role::feed, {sink, none}};
}

}  // namespace

NetGraph net_graph_of(const Wiring& chip) {
  NetGraph graph;
  graph.components = topology_of(chip).mixers;
  graph.ends.resize(graph.components.size());
  std::vector<std::uint32_t> mixer_of(chip.components.size(), none);
  for (std::uint32_t mixer = 0; mixer < graph.mixers(); ++mixer) {
    mixer_of[graph.components[mixer]] = mixer;
  }
  for (std::uint32_t index = 0; index < chip.channels.size(); ++index) {
    const Channel& channel = chip.channels[index];
    const Net net = net_between(mixer_of[channel.from.component], mixer_of[channel.to.component]);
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
