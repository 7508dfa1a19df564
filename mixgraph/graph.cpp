#include "mixgraph/graph.h"

#include <stdexcept>
#include <utility>

#include "mixgraph/core/validate.h"

namespace mixgraph {

void MixingGraph::finish() {
  require_upstream_first(*this);
  std::vector<Node> old = std::exchange(nodes, {});
  std::vector<std::uint8_t> taken(old.size());
  const auto needed = [&](std::size_t id) {
    return old[id].kind == Kind::reservoir || taken[id] > 0;
  };
  for (std::size_t id = old.size(); id-- > 0;) {
    if (!needed(id)) continue;
    for (const NodeId source : old[id].sources()) {
      if (++taken[source] <= outlets(old[source].kind)) continue;
      nodes = std::move(old);
      throw std::invalid_argument("more droplets are taken from a node than it gives");
    }
  }
  std::vector<NodeId> moved(old.size());
  for (std::size_t id = 0; id < old.size(); ++id) {
    if (!needed(id)) continue;
    Node node = old[id];
    for (std::size_t i = 0; i < inlets(node.kind); ++i) node.from[i] = moved[node.from[i]];
    moved[id] = add(node);
  }
  for (std::size_t id = 0; id < old.size(); ++id) {
    if (old[id].kind == Kind::mixer && taken[id] == 1) discard(moved[id]);
  }
}

}  // namespace mixgraph
