// What the flow's calls share about a spec: its own graph, its board, and a chip that is held to
// it.
#pragma once

#include <string>
#include <string_view>

#include "mixgraph/outcome.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"
#include "synth/flow.h"
#include "synth/spec.h"

namespace synth {

/// What answers and netlists give as the algorithm of a graph that was not searched for.
inline constexpr std::string_view given_algorithm = "given";

/// Throws `std::invalid_argument` for a caller's mistakes, which no spec that was read can have.
void require_well_formed(const Spec& spec);

/// As `design_chip`, but with no figures, and no searches for the sake of a verdict or a load.
Design design_unjudged(const Spec& spec, const mixgraph::Control& control,
                       const DesignOptions& options = {});

/// Checks and costs `spec.graph`, which must be there.
mixgraph::Outcome evaluate_given(const Spec& spec);

/// The mixer or fluid that `fault` is of; empty if it is of the whole graph.
std::string name_at_fault(const GivenGraph& given, const mixgraph::Fault& fault);

/// Where a chip with sound wiring departs from the spec, and what could not be confirmed. Fluids
/// and targets are matched by name.
netlist::Inspection check_against(const netlist::Netlist& chip, const Spec& spec);

/// Throws `BadInput` if it is proved, with no search, that the spec's board cannot hold the job.
void require_board_holds(const Spec& spec);

/// Runs the graph of `smallest`. If `may_search`, graphs that are shallower or
/// need less room are tried too, and the one with the fewest frames wins. Throws `BadInput` if none
/// fits.
Design design_on_board(const Spec& spec, const mixgraph::Outcome& smallest,
                       std::string_view algorithm, bool may_search,
                       const mixgraph::Control& control);

/// Gives a chip that has a board its run, unless it has one, and checks that. Throws
/// `netlist::DoesNotFitBoard`.
void plan_and_check_run(netlist::Netlist& chip, const mixgraph::Control& control);

}  // namespace synth
