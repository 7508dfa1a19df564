// Folds a stack into bands that stand side by side, every other one turned half a circle, and
// plans each link's length so that droplets meet.
//
// A link is planned along the stack, around the folds. So a taller gap between two rows lengthens
// every path across it alike, and the gaps can be sized after the timing is solved.
#pragma once

#include <cstdint>
#include <set>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/place/cells.h"
#include "netlist/place/rows.h"

namespace netlist {

struct Site {
  /// The middle of the edge that has the mixer's inlets.
  Point origin;
  /// 1 where the flow is downward, and -1 where the cell is turned.
  Length direction = 1;
  /// When its droplets arrive, as the micrometres that a droplet has travelled by then.
  Length arrival = 0;
};

struct Floorplan {
  Point size;
  /// For each cell.
  std::vector<Site> sites;
  /// For each link.
  std::vector<Sides> sides;
  std::vector<Length> lengths;
};

/// The rows that start a band, but for the first, in rising order.
using Folds = std::vector<std::uint32_t>;

/// For each count, the folds that give at most so many bands, of about equal length.
std::set<Folds> even_folds(const CellGraph& graph, const RowStack& stack,
                           const Technology& technology, const std::set<Length>& band_counts);

/// Each gap gets a track for each sideways run, and the area of the meanders that make up the
/// planned lengths. `work` bounds the search for the least total length.
Floorplan fold(const CellGraph& graph, const RowStack& stack, const Technology& technology,
               const Folds& folds, std::int64_t work);

}  // namespace netlist
