// Which graph a job gets on an electrowetting board, and its run.
#pragma once

#include <string_view>

#include "synth/flow.h"

namespace synth {

/// Throws `BadInput` if it is proved, with no search, that the spec's board cannot hold the job.
void require_board_holds(const Spec& spec);

/// Runs the graph of `smallest`, which may have none. If `may_search`, graphs that are shallower or
/// need less room are tried too, and the one with the fewest frames wins. Throws `BadInput` if none
/// fits.
Design design_on_board(const Spec& spec, mixgraph::Outcome smallest, std::string_view algorithm,
                       bool may_search, const mixgraph::Control& control);

/// Gives a chip that has a board its run, unless it has one, and checks that. Throws
/// `netlist::DoesNotFitBoard`.
void plan_and_check_run(netlist::Netlist& chip, const mixgraph::Control& control);

}  // namespace synth
