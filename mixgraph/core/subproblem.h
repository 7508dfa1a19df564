// A job cut into parts that are solved one by one, and whose graphs are then put together.
#pragma once

#include <cstddef>
#include <vector>

#include "mixgraph/core/sorting.h"
#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Some of a job's targets as a problem of their own.
struct Subproblem {
  Problem problem;
  /// Which fluid and which target of the whole each of its own is.
  Indices fluids;
  Indices targets;
};

/// These targets with all of the fluids, and with the whole's limits and supplies.
Subproblem subproblem_of(const Problem& whole, const Indices& targets);

/// Groups of at most `most` targets that lie near each other, and so can be made from each other.
/// The targets are cut in two along each of the values `axes` in turn, so that a grid falls into
/// blocks and a series into runs. Each group is in the targets' own order.
std::vector<Indices> regions_of(const Problem& problem, const Indices& axes, std::size_t most);

/// Adds a copy of `graph` to `whole`, in which its labels stand for these fluids and targets.
void append(const MixingGraph& graph, const Indices& fluids, const Indices& targets,
            MixingGraph& whole);

/// A graph that makes or takes steps, which are droplets that other stages take or make.
struct Stage {
  /// What each of its targets is: a step, or after those a target of the job.
  Indices products;
  /// What each of its fluids is: a fluid of the job, or after those a step.
  Indices ingredients;
  MixingGraph graph;
};

/// Each droplet that a stage makes of a step stands for one that a later stage dispenses.
MixingGraph join_stages(const std::vector<Stage>& stages, std::size_t fluids, std::size_t steps);

}  // namespace mixgraph
