// Lengthens a trail by pushing turns out of its sides, into the free cells of the frame.
#pragma once

#include "netlist/route/trail.h"

namespace netlist::routing {

/// Claims cells for `net` until `trail` is at least `lack` micrometres longer, or no turn fits.
/// Returns what it still lacks, which is negative for a surplus. Deep turns come first, though none
/// deeper than `deepest`, and they stand side by side, so that they form serpentines.
double grow_meander(Board& board, const Tiles& tiles, std::uint16_t net, double lack, int deepest,
                    Trail& trail);

}  // namespace netlist::routing
