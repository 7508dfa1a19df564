// A job cut into parts that are solved one by one, and whose graphs are then put side by side.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Some of a job's targets as a problem of their own.
struct Subproblem {
  Problem problem;
  /// Which fluid and which target of the whole each of its own is.
  std::vector<std::uint32_t> fluids;
  std::vector<std::uint32_t> targets;
};

/// These targets with all of the fluids, and with the whole's limits and supplies.
Subproblem subproblem_of(const Problem& whole, const std::vector<std::uint32_t>& targets);

/// Groups of at most `most` targets that lie near each other, and so can be made from each other.
/// The targets are cut in two along each of the values `axes` in turn, so that a grid falls into
/// blocks and a series into runs. Each group is in the targets' own order.
std::vector<std::vector<std::uint32_t>> regions_of(const Problem& problem,
                                                   const std::vector<std::uint32_t>& axes,
                                                   std::size_t most);

/// Adds a copy of `graph`, whose labels are those of `part`, to `whole`.
void append(const MixingGraph& graph, const Subproblem& part, MixingGraph& whole);

}  // namespace mixgraph
