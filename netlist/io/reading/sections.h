// The parts of a netlist file that have readers of their own.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/io/reading/json_value.h"
#include "netlist/verify.h"

namespace netlist {

/// True if the file has a `technology` of ours. Release 1.0 left that key free for other tools.
bool has_technology(const JsonValue& root);

/// Sets the technology and the assumed keys of `chip`, whose components and channels are read.
/// It is a fault if `chip` or `timing` contradicts `technology`.
void read_technology(const JsonValue& root, const Technology& fallback, Netlist& chip,
                     Inspection& verdict);

/// Throws `ReadError` if it is damaged or has a fault.
Board read_board(const JsonValue& value);

/// Sets the errors of a netlist's board. Release 1.2 kept its split error in the technology.
void read_board_errors(const JsonValue& root, Board& board);

/// Works out each figure again. One that differs is a fault; but if a router's work changes it, it
/// is only stale, and gets a notice. A chip too broken to have figures is left to `check`.
void check_stated_figures(const JsonValue& root, const Netlist& chip, Inspection& inspection);

/// The members of `summary` that `write_layout_figures` gives otherwise, each with its new JSON.
using Stale = std::vector<std::pair<const JsonValue*, std::string>>;
Stale stale_figures(const JsonValue& summary, const Netlist& chip, const Figures& figures);

}  // namespace netlist
