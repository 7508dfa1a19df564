// The chip before it is folded: rows of cells, one below another, with all flow downward.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/place/cells.h"
#include "netlist/technology.h"

namespace netlist {

/// Which of its two ports a link uses at each end: -1 for the left one and 1 for the right.
struct Sides {
  int from = 0;
  int to = 0;
};

struct StackedRow {
  /// The room for dispensers above the mixers, and for reservoirs below them.
  Length above = 0;
  Length below = 0;
  /// The links that cross the gap below the row.
  Length crossing = 0;
  /// The most links that run sideways, side by side, in that gap.
  Length tracks = 0;
};

struct RowStack {
  Length width = 0;
  std::vector<StackedRow> rows;
  /// For each cell, its row and its centre line.
  std::vector<std::uint32_t> row_of;
  std::vector<Length> centre;
  /// For each link.
  std::vector<Sides> sides;
};

/// Folds each rank into rows of at most `capacity` cells, keeps each part together, leaves a
/// lane for every link that passes a row, and orders the rows with `sweeps` sweeps.
RowStack stack_rows_of(const CellGraph& graph, const Technology& technology, std::size_t capacity,
                       int sweeps);

}  // namespace netlist
