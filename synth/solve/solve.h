// The search and the checker for a whole spec, which may ask more than its problem can state.
#pragma once

#include <string_view>
#include <vector>

#include "mixgraph/checker.h"
#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// As `mixgraph::synthesize`. It ignores a graph that the spec gives.
mixgraph::Outcome solve(const Spec& spec, const mixgraph::Control& control = {},
                        std::string_view algorithm = "auto");

/// As `mixgraph::decide`.
mixgraph::Outcome decide(const Spec& spec, const mixgraph::Control& control = {});

/// As `mixgraph::evaluate`.
mixgraph::Outcome evaluate(const mixgraph::MixingGraph& graph, const Spec& spec);

/// No graph for the spec is shallower. `graph` is any that does its job.
std::size_t least_depth(Spec spec, const mixgraph::MixingGraph& graph);

/// The outcome of another search, such as one under a limit on depth, that is used in place of
/// `smallest`. What that search proved is not true of the spec, so the bound is `smallest`'s.
mixgraph::Outcome in_place_of(const mixgraph::Outcome& smallest, mixgraph::Outcome other,
                              const mixgraph::Problem& problem, std::string remark);

/// Whether `other` has a graph, which is likely on the spec's device if that of `first` is.
bool holds_as_well(const mixgraph::Outcome& other, const mixgraph::Outcome& first,
                   const Spec& spec);

/// As `mixgraph::check_graph`.
std::vector<mixgraph::Fault> check_graph(const mixgraph::MixingGraph& graph, const Spec& spec);

}  // namespace synth
