// Looks for the shortest clean run, by many attempts. It first draws strategies at random, and then
// varies the best one just where its run lost frames. It proves nothing, unless it meets the lower
// bound.
#pragma once

#include <optional>

#include "mixgraph/control.h"
#include "netlist/boards/assay.h"

namespace netlist::boards {

/// There must be a usable reservoir for each fluid. The effort does not count, so that a saved
/// netlist always gives the same run. Once stopped, it ends with the first run that it has, or
/// with none if it has found none in about half a second more.
std::optional<BoardRun> shortest_run(const Assay& assay, const mixgraph::Control& control,
                                     bool persists);

}  // namespace netlist::boards
