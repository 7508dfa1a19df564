// Reads a board, and a frames file.
#pragma once

#include <string_view>

#include "netlist/io/reading/json_value.h"
#include "netlist/verify.h"

namespace netlist {

/// True if `value` is a board of ours. Earlier releases left its key in a netlist free for other
/// tools.
bool is_board(const JsonValue& value);

/// Throws `ReadError` if it is damaged or has a fault.
Board read_board(const JsonValue& value);

struct FramesFile {
  Board board;
  BoardRun run;
  /// Names that the netlist does not have. With any, `run` must not be used.
  Faults faults;
};

/// Names become indices into `chip`. Throws `ReadError` if `text` is damaged or of another version.
FramesFile read_frames(std::string_view text, const Wiring& chip);

/// A wiring of nothing but the names in a frames file, for one that has no netlist. It throws
/// alike.
Wiring names_in_frames(std::string_view text);

}  // namespace netlist
