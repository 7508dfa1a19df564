// What the user of a board must do, in the words that the terminal, the report and MicroDrop show.
#pragma once

#include <string>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// As "[3, 0]".
std::string cell_text(Electrode cell);

/// As "top left" on OpenDrop, and otherwise "at [0, 3]".
std::string reservoir_text(const Board& board, std::size_t reservoir);

/// Here and below, the chip has a run that has passed its checks. For each reservoir, the droplets
/// that it gives or takes in all.
std::vector<int> reservoir_uses(const Netlist& chip);

/// What to do after a frame, in sentences. Empty unless it is a stop.
std::string stop_text(const Netlist& chip, const Frame& frame);

/// For each component that is a reservoir of a target, where its droplet ends.
std::vector<Electrode> parked_cells(const Netlist& chip);

/// A place at which the user must act: a stop, or the end of one of OpenDrop's files.
struct Pause {
  /// The frames that are done.
  std::size_t after = 0;
  std::string action;
};

std::vector<Pause> pauses_of(const Netlist& chip);

/// How to play the run: the rate to set, and on OpenDrop what to do with its files.
std::string playing_text(const Netlist& chip);

}  // namespace netlist
