// What the placer moves. A cell is a mixer with its dispensers straight above its inlets and its
// reservoirs straight below its outlets; or else a dispenser straight above its reservoir.
#pragma once

#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"
#include "netlist/model/planarity.h"

namespace netlist {

struct MacroCell {
  /// The mixer, or the lone dispenser.
  mixgraph::NodeId node = 0;
  bool has_dispenser = false;
  bool has_sink = false;
  /// The first cell of its connected part.
  std::uint32_t part = 0;
  std::uint32_t rank = 0;
};

struct CellGraph {
  std::vector<MacroCell> cells;
  /// Sorted by `to`, and in the order of the mixer's sources. Each has `from` < `to`.
  std::vector<Link> links;
};

/// Groups the nodes into cells, in ranks that the links span as few of as possible.
CellGraph make_cells(const mixgraph::MixingGraph& graph);

/// The steps that `minimize_slack` may take on these cells: enough to finish on any chip that could
/// be built, and otherwise in proportion to their number.
std::int64_t slack_work(const CellGraph& graph);

}  // namespace netlist
