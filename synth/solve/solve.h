// The search and the checker for a whole spec, which may ask more than its problem can state.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// An outcome with no graph.
mixgraph::Outcome bare_outcome(mixgraph::Status status, std::string reason = "");

/// `control` with the least effort.
mixgraph::Control quickly(mixgraph::Control control);

/// As `mixgraph::synthesize`. It ignores a graph that the spec gives.
mixgraph::Outcome solve(const Spec& spec, const mixgraph::Control& control = {},
                        std::string_view algorithm = "auto");

/// The same under another limit on depth.
mixgraph::Outcome solve_within(std::size_t depth, Spec spec, const mixgraph::Control& control);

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

/// Solves `problem` so that all droplets of each target in `replicated` are equal.
///
/// It first searches with no such rule, which gives the lower bound and often the answer. Failing
/// that, it pins each target to one value that a graph was seen to make, and searches again. Pinned
/// values leave no room for uneven splits, so there it averages the droplets with more mixers: any
/// mixture of droplets within a tolerance is within it too. This takes up to four searches.
mixgraph::Outcome synthesize_replicates(const mixgraph::Problem& problem,
                                        const std::vector<std::size_t>& replicated,
                                        const mixgraph::Control& control,
                                        std::string_view algorithm);

}  // namespace synth
