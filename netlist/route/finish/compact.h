// Shrinks a first drawing by simulated annealing on the grid.
//
// The mixers are first gathered into a frame, with no meanders. Then meanders are grown, and the
// frame closes in for as long as they find room, and gives way where they do not. Every state is
// free of overlaps, and the smallest balanced one is the result.
#pragma once

#include <cstdint>
#include <optional>

#include "mixgraph/control.h"
#include "netlist/route/finish/frame.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

struct CompactOptions {
  /// In the grid's units, of about ten nanoseconds. A tangled chip may take twice as much.
  std::int64_t work = 0;
  std::uint64_t seed = 0;
  SizeLimit fits = {};
  /// How many links may rise to layer 1 besides those that do in the sketch.
  int spare_crossings = 0;
  /// Once it is stopped, it goes through the rest of its stages as if it had only this work.
  std::int64_t hurried_work = 1;
};

/// `first` is a sketch with no meanders. Nothing if no balanced state was met that fits, or if the
/// sketch is too large for a grid.
std::optional<Layout> compact(const NetGraph& graph, const Tiles& tiles, const Layout& first,
                              const CompactOptions& options, const mixgraph::Control& control);

}  // namespace netlist::routing
