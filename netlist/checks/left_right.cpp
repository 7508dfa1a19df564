#include "netlist/checks/left_right.h"

#include <algorithm>
#include <limits>
#include <utility>
#include <vector>

namespace netlist {
namespace {

using Id = std::uint32_t;
constexpr Id none = std::numeric_limits<Id>::max();

struct Vertex {
  /// Its edges; and once the graph is oriented, only those that leave it.
  std::array<Id, 3> edges = {};
  Id degree = 0;
  /// Its depth in the tree.
  Id height = none;
  Id parent_edge = none;
};

struct Edge {
  Id from = 0;
  Id to = 0;
  bool is_oriented = false;
  /// The lowest and second lowest heights that back edges return to from this edge and above it.
  Id low = 0;
  Id second_low = 0;
  /// For a back edge, the next lower one of its interval.
  Id below = none;
  /// How many conflict pairs there were when the search took this edge.
  std::size_t stack_bottom = 0;
};

/// Back edges that must all lie on one side, linked from the highest return to the lowest.
struct Interval {
  Id lowest = none;
  Id highest = none;
  [[nodiscard]] bool empty() const { return highest == none; }
};

/// Two intervals that must lie on opposite sides.
struct ConflictPair {
  Interval left;
  Interval right;
};

class LeftRightTest {
 public:
  LeftRightTest(std::size_t vertices, std::span<const std::array<Id, 2>> edges)
      : vertices_(vertices) {
    edges_.reserve(edges.size());
    for (const auto& [a, b] : edges) {
      for (const Id end : {a, b}) {
        vertices_[end].edges.at(vertices_[end].degree++) = static_cast<Id>(edges_.size());
      }
      edges_.push_back({a, b});
    }
  }

  bool run() {
    std::vector<Id> roots;
    for (Id v = 0; v < vertices_.size(); ++v) {
      if (vertices_[v].height != none) continue;
      roots.push_back(v);
      orient_from(v);
    }
    for (Id v = 0; v < vertices_.size(); ++v) sort_by_nesting(v);
    return std::ranges::all_of(roots, [&](Id root) { return test_from(root); });
  }

 private:
  struct Frame {
    Id vertex;
    Id next = 0;
  };

  void orient_from(Id root) {
    vertices_[root].height = 0;
    for (path_.assign(1, {root}); !path_.empty();) {
      const Id v = path_.back().vertex;
      const Vertex& vertex = vertices_[v];
      if (path_.back().next == vertex.degree) {
        path_.pop_back();
        if (vertex.parent_edge != none) pass_lows_down(edges_[vertex.parent_edge]);
        continue;
      }
      const Id e = vertex.edges[path_.back().next++];
      Edge& edge = edges_[e];
      if (std::exchange(edge.is_oriented, true)) continue;
      if (edge.from != v) std::swap(edge.from, edge.to);
      edge.low = edge.second_low = vertex.height;
      if (Vertex& other = vertices_[edge.to]; other.height == none) {
        other.height = vertex.height + 1;
        other.parent_edge = e;
        path_.push_back({edge.to});
      } else {
        edge.low = other.height;
        pass_lows_down(edge);
      }
    }
  }

  void pass_lows_down(const Edge& edge) {
    if (vertices_[edge.from].parent_edge == none) return;
    Edge& parent = edges_[vertices_[edge.from].parent_edge];
    if (edge.low < parent.low) {
      parent.second_low = std::min(parent.low, edge.second_low);
      parent.low = edge.low;
    } else {
      parent.second_low =
          std::min(parent.second_low, edge.low > parent.low ? edge.low : edge.second_low);
    }
  }

  /// Outermost first: the edge that returns lowest, and of two such, one with no second return.
  void sort_by_nesting(Id v) {
    Vertex& vertex = vertices_[v];
    const std::span all(vertex.edges.data(), vertex.degree);
    vertex.degree -= std::ranges::remove_if(all, [&](Id e) { return edges_[e].from != v; }).size();
    const auto nesting = [&](Id e) {
      return std::pair(edges_[e].low, edges_[e].second_low < vertex.height);
    };
    for (auto at = all.begin(); at != all.begin() + vertex.degree; ++at) {
      std::iter_swap(at, std::ranges::min_element(at, all.begin() + vertex.degree, {}, nesting));
    }
  }

  bool test_from(Id root) {
    for (path_.assign(1, {root}); !path_.empty();) {
      const Vertex& vertex = vertices_[path_.back().vertex];
      if (path_.back().next == vertex.degree) {
        path_.pop_back();
        if (vertex.parent_edge == none) continue;
        drop_returns_to(edges_[vertex.parent_edge].from);
        if (!constrain(vertex.parent_edge)) return false;
        continue;
      }
      const Id e = vertex.edges[path_.back().next++];
      edges_[e].stack_bottom = pairs_.size();
      if (vertices_[edges_[e].to].parent_edge == e) {
        path_.push_back({edges_[e].to});
      } else {
        pairs_.push_back({{}, {e, e}});
        if (!constrain(e)) return false;
      }
    }
    return true;
  }

  void append(Interval& upper, const Interval& lower) {
    if (lower.empty()) return;
    (upper.empty() ? upper.highest : edges_[upper.lowest].below) = lower.highest;
    upper.lowest = lower.lowest;
  }

  /// Puts the back edges from above `e` on one side, and those of its earlier siblings that return
  /// higher on the other. False if that cannot be.
  bool constrain(Id e) {
    const Edge& edge = edges_[e];
    const Vertex& vertex = vertices_[edge.from];
    if (edge.low >= vertex.height || e == vertex.edges[0]) return true;
    ConflictPair merged;
    for (; pairs_.size() > edge.stack_bottom; pairs_.pop_back()) {
      auto& [left, right] = pairs_.back();
      if (!left.empty()) std::swap(left, right);
      if (!left.empty()) return false;
      if (edges_[right.lowest].low > edges_[vertex.parent_edge].low) append(merged.right, right);
    }
    const auto conflicts = [&](const Interval& interval) {
      return !interval.empty() && edges_[interval.highest].low > edge.low;
    };
    for (; !pairs_.empty(); pairs_.pop_back()) {
      auto& [left, right] = pairs_.back();
      if (!conflicts(left) && !conflicts(right)) break;
      if (conflicts(right)) std::swap(left, right);
      if (conflicts(right)) return false;
      append(merged.right, right);
      append(merged.left, left);
    }
    if (!merged.left.empty() || !merged.right.empty()) pairs_.push_back(merged);
    return true;
  }

  /// The search goes back to `v`, so the back edges that end there constrain nothing more.
  void drop_returns_to(Id v) {
    for (; !pairs_.empty(); pairs_.pop_back()) {
      auto& [left, right] = pairs_.back();
      for (Interval* side : {&left, &right}) {
        while (!side->empty() && edges_[side->highest].to == v) {
          side->highest = edges_[side->highest].below;
        }
      }
      if (!left.empty() || !right.empty()) return;
    }
  }

  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::vector<Frame> path_;
  std::vector<ConflictPair> pairs_;
};

}  // namespace

bool passes_left_right_test(std::size_t vertices, std::span<const std::array<Id, 2>> edges) {
  return LeftRightTest(vertices, edges).run();
}

}  // namespace netlist
