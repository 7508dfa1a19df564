// What is proved of every run on a board, whatever its schedule.
#pragma once

#include <cstddef>

#include "netlist/boards/assay.h"

namespace netlist::boards {

/// No more droplets can stand on the board at once, since no two stand in one block of two by two.
std::size_t most_parked(const Board& board);

/// No run has fewer frames. It is the longer of the deepest chain of mixes, and of what the busiest
/// reservoir must dispense however the fluids are shared out. There must be a reservoir for each
/// fluid.
int least_frames(const Assay& assay);

}  // namespace netlist::boards
