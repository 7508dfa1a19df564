// Lengthens a path by pushing turns out of its sides, into the free cells of the frame.
#pragma once

#include "netlist/route/model/grid.h"

namespace netlist::routing {

/// Claims cells for `net` until `path` is at least `lack` micrometres longer, or no turn fits.
/// Returns what it still lacks, which is negative for a surplus. Deep turns come first, though none
/// deeper than `deepest`, and they stand side by side, so that they form serpentines.
double grow_meander(Grid& grid, const Tiles& tiles, std::uint16_t net, double lack, int deepest,
                    SitePath& path);

/// Takes the run of turns that has `site` out of a path, and frees its cells.
void cut_turns(Grid& grid, Site site, SitePath& path);

}  // namespace netlist::routing
