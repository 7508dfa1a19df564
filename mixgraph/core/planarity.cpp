#include "mixgraph/core/planarity.h"

#include <algorithm>
#include <utility>

namespace mixgraph {

void PlanarityTest::start(std::size_t mixers) {
  vertices_.assign(2 * mixers, {});
  edges_.clear();
  for (std::uint32_t m = 0; m < mixers; ++m) edges_.push_back({2 * m, 2 * m + 1});
}

bool PlanarityTest::is_planar() {
  list_incident_edges();
  for (std::uint32_t v = 0; v < vertices_.size(); ++v) {
    if (vertices_[v].height == none) orient(v);
  }
  sort_outgoing_edges();
  conflicts_.clear();
  for (std::uint32_t v = 0; v < vertices_.size(); ++v) {
    if (vertices_[v].height == 0 && !test(v)) return false;
  }
  return true;
}

void PlanarityTest::list_incident_edges() {
  for (const Edge& edge : edges_) {
    ++vertices_[edge.from].last;
    ++vertices_[edge.to].last;
  }
  std::uint32_t total = 0;
  for (Vertex& vertex : vertices_) {
    vertex.first = vertex.at = total;
    total += std::exchange(vertex.last, total);
  }
  incident_.resize(total);
  for (std::uint32_t e = 0; e < edges_.size(); ++e) {
    incident_[vertices_[edges_[e].from].last++] = e;
    incident_[vertices_[edges_[e].to].last++] = e;
  }
}

/// A depth-first walk, which points tree edges away from the root and back edges toward it.
void PlanarityTest::orient(std::uint32_t root) {
  vertices_[root].height = 0;
  for (std::uint32_t v = root;;) {
    Vertex& vertex = vertices_[v];
    if (vertex.at == vertex.last) {
      if (v == root) return;
      pass_up_lows(edges_[vertex.parent_edge]);
      v = edges_[vertex.parent_edge].from;
      continue;
    }
    const std::uint32_t e = incident_[vertex.at++];
    Edge& edge = edges_[e];
    if (edge.low != none) continue;
    if (edge.from != v) std::swap(edge.from, edge.to);
    edge.low = edge.second_low = vertex.height;
    if (Vertex& other = vertices_[edge.to]; other.height == none) {
      other.height = vertex.height + 1;
      other.parent_edge = e;
      v = edge.to;
    } else {
      edge.low = other.height;
      pass_up_lows(edge);
    }
  }
}

void PlanarityTest::pass_up_lows(const Edge& edge) {
  if (vertices_[edge.from].parent_edge == none) return;
  Edge& parent = edges_[vertices_[edge.from].parent_edge];
  if (edge.low < parent.low) {
    parent.second_low = std::min(std::exchange(parent.low, edge.low), edge.second_low);
  } else {
    parent.second_low =
        std::min(parent.second_low, edge.low > parent.low ? edge.low : edge.second_low);
  }
}

/// Those that return lowest come first, since they must enclose the others.
void PlanarityTest::sort_outgoing_edges() {
  for (std::uint32_t v = 0; v < vertices_.size(); ++v) {
    Vertex& vertex = vertices_[v];
    const auto first = incident_.begin() + vertex.first;
    const auto last = std::remove_if(first, incident_.begin() + vertex.last,
                                     [&](std::uint32_t e) { return edges_[e].from != v; });
    const auto nesting = [&](std::uint32_t e) {
      return 2 * edges_[e].low + (edges_[e].second_low < vertex.height ? 1 : 0);
    };
    if (last - first > 1) std::ranges::sort(first, last, {}, nesting);
    vertex.at = vertex.first;
    vertex.last = static_cast<std::uint32_t>(last - incident_.begin());
  }
}

/// The second walk, which gives each back edge a side.
bool PlanarityTest::test(std::uint32_t root) {
  for (std::uint32_t v = root;;) {
    std::uint32_t e = vertices_[v].parent_edge;
    if (vertices_[v].at == vertices_[v].last) {
      if (v == root) return true;
      v = edges_[e].from;
      drop_returns_to(v);
    } else {
      e = incident_[vertices_[v].at];
      edges_[e].stack_size = static_cast<std::uint32_t>(conflicts_.size());
      if (vertices_[edges_[e].to].parent_edge == e) {
        v = edges_[e].to;
        continue;
      }
      conflicts_.push_back({{}, {e, e}});
    }
    Vertex& vertex = vertices_[v];
    const bool is_first = vertex.at++ == vertex.first;
    if (!is_first && edges_[e].low < vertex.height &&
        !add_constraints(edges_[e], edges_[vertex.parent_edge])) {
      return false;
    }
  }
}

/// The back edges below `edge` go to one side, and those of its elder siblings that return higher
/// go to the other.
bool PlanarityTest::add_constraints(const Edge& edge, const Edge& parent) {
  Conflict merged;
  for (; conflicts_.size() > edge.stack_size; conflicts_.pop_back()) {
    Conflict& own = conflicts_.back();
    if (!own.left.empty()) std::swap(own.left, own.right);
    if (!own.left.empty()) return false;
    if (edges_[own.right.low].low > parent.low) append(merged.right, own.right);
  }
  const auto crosses = [&](Interval interval) {
    return !interval.empty() && edges_[interval.high].low > edge.low;
  };
  for (; !conflicts_.empty(); conflicts_.pop_back()) {
    Conflict& elder = conflicts_.back();
    if (crosses(elder.right)) std::swap(elder.left, elder.right);
    if (crosses(elder.right)) return false;
    if (!crosses(elder.left)) break;
    append(merged.right, elder.right);
    append(merged.left, elder.left);
  }
  if (!merged.left.empty() || !merged.right.empty()) conflicts_.push_back(merged);
  return true;
}

void PlanarityTest::append(Interval& interval, Interval lower) {
  if (lower.empty()) return;
  (interval.empty() ? interval.high : edges_[interval.low].next) = lower.high;
  interval.low = lower.low;
}

void PlanarityTest::drop_returns_to(std::uint32_t vertex) {
  for (; !conflicts_.empty(); conflicts_.pop_back()) {
    Conflict& top = conflicts_.back();
    for (Interval* side : {&top.left, &top.right}) {
      while (!side->empty() && edges_[side->high].to == vertex) {
        side->high = edges_[side->high].next;
      }
    }
    if (!top.left.empty() || !top.right.empty()) return;
  }
}

bool is_planar(const MixingGraph& graph) {
  std::vector<std::uint32_t> number(graph.nodes.size());
  std::uint32_t mixers = 0;
  for (NodeId id = 0; id < number.size(); ++id) {
    if (graph.nodes[id].kind == Kind::mixer) number[id] = mixers++;
  }
  PlanarityTest test;
  test.start(mixers);
  for (NodeId id = 0; id < number.size(); ++id) {
    if (graph.nodes[id].kind != Kind::mixer) continue;
    for (const NodeId source : graph.nodes[id].from) {
      if (graph.nodes[source].kind == Kind::mixer) test.link(number[source], number[id]);
    }
  }
  return test.is_planar();
}

}  // namespace mixgraph
