// The parts of the report that only a run on a board has.
#pragma once

#include "netlist/core/text/printer.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/netlist.h"

namespace netlist {

/// The board, and what its player needs to show each frame.
void write_board_player(const Netlist& chip, const Palette& palette, Printer& out);

/// What to load in which reservoir.
void write_reservoirs(const Netlist& chip, const Palette& palette, Printer& out);

/// The rate, and what to do at each stop.
void write_pauses(const Netlist& chip, Printer& out);

}  // namespace netlist
