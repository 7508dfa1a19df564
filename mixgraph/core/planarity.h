// Whether a graph can be drawn with no crossing, by the left-right test of de Fraysseix and
// Rosenstiehl. It takes about linear time and builds no drawing. It is our own because searches
// call it for every move, and because the checker, which calls Boost's, must share nothing with
// them.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"

namespace mixgraph {

/// Keeps its memory from one graph to the next.
class PlanarityTest {
 public:
  /// Starts a graph of so many mixers. Each is two joined vertices, since its inlets lie side by
  /// side and so do its outlets. Dispensers and sinks are leaves, which never force a crossing.
  void start(std::size_t mixers);
  /// A channel from an outlet of one mixer to an inlet of another.
  void link(std::uint32_t from, std::uint32_t to) { edges_.push_back({2 * from + 1, 2 * to}); }
  [[nodiscard]] bool is_planar();

 private:
  static constexpr std::uint32_t none = ~std::uint32_t{0};

  struct Edge {
    std::uint32_t from = 0;
    std::uint32_t to = 0;
    /// The two least heights that it, or the back edges below it, return to.
    std::uint32_t low = none;
    std::uint32_t second_low = none;
    /// The next back edge of its interval.
    std::uint32_t next = none;
    /// The size of the stack of conflicts when the test reached it.
    std::uint32_t stack_size = 0;
  };

  struct Vertex {
    std::uint32_t height = none;
    std::uint32_t parent_edge = none;
    /// Its edges in `incident_`, and the one that the walk has reached.
    std::uint32_t first = 0;
    std::uint32_t last = 0;
    std::uint32_t at = 0;
  };

  /// Back edges that must lie on one side of the tree, listed from the highest return to the
  /// lowest.
  struct Interval {
    std::uint32_t low = none;
    std::uint32_t high = none;
    [[nodiscard]] bool empty() const { return high == none; }
  };

  /// Two intervals that must lie on opposite sides.
  struct Conflict {
    Interval left;
    Interval right;
  };

  void list_incident_edges();
  void orient(std::uint32_t root);
  void pass_up_lows(const Edge& edge);
  void sort_outgoing_edges();
  bool test(std::uint32_t root);
  bool add_constraints(const Edge& edge, const Edge& parent);
  void append(Interval& interval, Interval lower);
  void drop_returns_to(std::uint32_t vertex);

  std::vector<Vertex> vertices_;
  std::vector<Edge> edges_;
  std::vector<std::uint32_t> incident_;
  std::vector<Conflict> conflicts_;
};

/// The nodes must stand upstream first.
bool is_planar(const MixingGraph& graph);

}  // namespace mixgraph
