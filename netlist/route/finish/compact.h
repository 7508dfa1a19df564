// Shrinks a first drawing by simulated annealing on the grid.
//
// The mixers are first gathered into a frame, with no meanders. Then meanders are grown, and the
// frame closes in for as long as they find room, and gives way where they do not. Every state is
// free of overlaps, and the smallest balanced one is the result.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "mixgraph/control.h"
#include "mixgraph/core/random.h"
#include "netlist/route/finish/editor.h"
#include "netlist/route/model/grid.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// Whether so many cells across and down fit the chip. If it is not set, any do.
using SizeLimit = std::function<bool(int, int)>;

/// A frame of about so many cells, on the middle of `drawn` and lying the same way. If none that
/// large fits, the largest.
Block frame_on(const Block& drawn, double cells, const SizeLimit& fits);

/// Moves in the side that has least lying on it, or moves out the one that has most beyond it.
void move_side(Grid& grid, bool inward, const SizeLimit& fits, mixgraph::Random& random);

/// `layout`, which must have no meanders, at twice its size with tiles of the same size. Channels
/// get twice as long, and each has free cells on both sides.
Layout spread(const NetGraph& graph, const Tiles& tiles, Layout layout);

/// Tries one edit of a net or of a mixer at its end. If the net's meander lacks room, the edit may
/// move one of its neighbours instead.
void try_move(LayoutEditor& editor, const NetGraph& graph, const Tiles& tiles, std::uint32_t net,
              double allowance);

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
