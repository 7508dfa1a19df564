// The rectangle that a layout should keep to.
#pragma once

#include <functional>

#include "netlist/route/model/grid.h"

namespace netlist::routing {

/// Whether so many cells across and down fit the chip. If it is not set, any do.
using SizeLimit = std::function<bool(int, int)>;

/// A frame of about so many cells, with its corner at (0, 0). If none that large fits, the largest.
Block frame_of(double cells, const SizeLimit& fits);

/// Moves in the side that has least lying on it, or moves out the one that has most beyond it.
void move_side(Grid& grid, bool inward, const SizeLimit& fits, mixgraph::Random& random);

}  // namespace netlist::routing
