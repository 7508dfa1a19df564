// What the user of a board must do, in the words of the terminal, the report, `play` and MicroDrop.
#pragma once

#include <string>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"

namespace netlist {

/// As "[3, 0]".
std::string cell_text(Electrode cell);

/// "A", "B" and so on, as pictures mark the reservoirs.
std::string reservoir_letter(std::size_t reservoir);
/// As "A (top left)" on OpenDrop, and otherwise "A (at [0, 3])".
std::string reservoir_text(const Board& board, std::size_t reservoir);

/// Here and below, the chip has the run of `bench`. A reservoir's fluid, or else "waste", "targets"
/// or "not used".
std::string use_text(const Netlist& chip, const Bench& bench, std::size_t reservoir);

/// Where a droplet of a target is taken from, as "[3, 0]" or "reservoir C".
std::string ending_text(const checks::Ending& ending);

/// A step for each reservoir to load.
std::vector<std::string> loading_steps(const Netlist& chip, const Bench& bench);
/// A step for each of its chores, and at the run's end one for the targets that are parked.
std::vector<std::string> halt_steps(const Netlist& chip, const Halt& halt);

/// A paragraph on each way in which the run can be played. The checklist is of the last.
std::vector<std::string> playing_text(const Netlist& chip, const Bench& bench);

struct Step {
  /// The frames of the run that are done by then.
  std::size_t after = 0;
  std::string text;
};

/// All that there is to do, in order.
std::vector<Step> checklist(const Netlist& chip, const Bench& bench);

}  // namespace netlist
