// MicroDrop's SVG file of a board.
#pragma once

#include <string>

#include "netlist/board.h"

namespace synth {

/// Gives `board` the channel of each electrode. If it is no preset, it also gets its size and its
/// reservoirs from the drawing. Throws `std::runtime_error` with what is wrong with the file.
void read_device(const std::string& svg, netlist::Board& board);

}  // namespace synth
