// Holds a graph to its tolerances at every choice of errors. It shares no logic with the search.
#pragma once

#include <string_view>
#include <vector>

#include "mixgraph/checker.h"
#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// "uneven splits", "uneven dispenses" or both, by which errors are over 0.
std::string_view uneven_text(const DeviceErrors& errors);

/// A fault for each value of a target that is not proved to stay within its tolerance at the
/// problem's stated errors. The graph's wiring must be sound.
std::vector<Fault> check_margins(const MixingGraph& graph, const Problem& problem);

/// A fault for each target in `replicated` whose droplets differ. `graph` must be well formed.
std::vector<Fault> check_replicates(const MixingGraph& graph, const Problem& problem,
                                    const std::vector<std::size_t>& replicated);

/// The least tolerance, rounded up to three digits, that `graph` holds for all targets whose own is
/// to be the tightest.
Rational tolerance_held(const MixingGraph& graph, const Problem& problem);

/// Gives a target this relative tolerance. A blend's buffer makes up the volume, unless the target
/// is to have none of it.
void set_tolerance(Target& target, const Problem& problem, const Rational& tolerance);

/// Leaves each target this share of its tolerance.
void narrow_tolerances(Problem& problem, const Rational& share);

/// The problem with no errors of any kind.
Problem with_even_splits(Problem problem);

/// The problem with the tolerance that `graph` holds in place of "tightest".
Problem tightened(const Problem& problem, const MixingGraph& graph);

}  // namespace mixgraph
