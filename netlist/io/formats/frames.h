// mixsynth's own file of a run on a board. docs/boards.md has the format.
#pragma once

#include <iosfwd>

#include "netlist/netlist.h"
#include "netlist/text/json.h"

namespace netlist {

/// The members that a netlist and a frames file both have of a board.
void write_board(const Board& board, JsonWriter& out);

/// The members `holds` and `targets`, under these keys.
void write_loading(const Netlist& chip, std::string_view holds, std::string_view targets,
                   JsonWriter& out);

/// Here and in the other writers of runs, the chip has a run that has passed its checks.
void write_frames(const Netlist& chip, std::ostream& stream);

}  // namespace netlist
