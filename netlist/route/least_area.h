// The least area of a graph's chip, from its wiring and its technology alone.
#pragma once

#include <utility>

#include "mixgraph/graph.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// Bodies, ports and the shortest channels that keep time, each with one wall, packed with no loss;
/// or the ports alone at their pitch, if that is more. No router reaches it.
class LeastArea {
 public:
  /// Throws `Unroutable`.
  explicit LeastArea(const Technology& technology) : LeastArea(technology, tiles_for(technology)) {}
  LeastArea(Technology technology, Tiles tiles)
      : technology_(std::move(technology)), tiles_(std::move(tiles)) {}

  [[nodiscard]] double square_mm(const mixgraph::MixingGraph& graph) const;

 private:
  Technology technology_;
  Tiles tiles_;
};

}  // namespace netlist::routing
