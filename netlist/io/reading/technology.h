// The technology of a netlist file, which one of release 1.0 states only in part.
#pragma once

#include "netlist/io/reading/json_value.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

/// True if the file has a `technology` of ours. Release 1.0 left that key free for other tools.
bool has_technology(const JsonValue& root);

/// Sets the technology and the assumed keys of `chip`, whose components and channels are read.
/// It is a fault if `chip` or `timing` contradicts `technology`.
void read_technology(const JsonValue& root, const Technology& fallback, Netlist& chip,
                     Inspection& verdict);

/// Sets the errors of a netlist's board. Release 1.2 kept its split error in the technology.
void read_board_errors(const JsonValue& root, Board& board);

}  // namespace netlist
