// Cuts a job into parts that are solved one by one, and puts their graphs side by side.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

struct Subproblem {
  /// It has its share of the whole problem's limits and supplies.
  Problem problem;
  /// Which target of the whole problem each of its own is.
  std::vector<std::uint32_t> targets;
  /// Its graph is built this many times.
  std::size_t copies = 1;
};

/// Parts of at most so many targets, and about so many droplets. For `dilute` and `blend`.
std::vector<Subproblem> cut_up(const Problem& problem, std::size_t targets, std::size_t droplets);

/// Adds the copies of a part's graph to `whole`. `missing` counts the droplets that each target
/// still needs, and no more than those are collected. `whole` must be finished afterwards.
void add_part(const Subproblem& part, const MixingGraph& graph, std::vector<std::size_t>& missing,
              MixingGraph& whole);

}  // namespace mixgraph
