// The order in which graphs are better than each other.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "mixgraph/analysis.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// A figure for each cost.
struct CostVector {
  std::array<std::int64_t, 5> values = {};

  std::int64_t& operator[](Cost cost) { return values[static_cast<std::size_t>(cost)]; }
  std::int64_t operator[](Cost cost) const { return values[static_cast<std::size_t>(cost)]; }
  void raise(Cost cost, std::int64_t least) { (*this)[cost] = std::max((*this)[cost], least); }
};

/// How far a graph is past the limits and supplies, then its costs by priority. Less is better.
using Rank = std::array<std::int64_t, 6>;

/// How far past the limits a crossing puts a graph that must be planar. It outweighs every other
/// excess, since a search can shrink a planar graph, but cannot undo a crossing step by step.
inline constexpr std::int64_t crossing_excess = std::int64_t{1} << 40;

/// All five costs: those to minimize, then those that break ties.
std::array<Cost, 5> priorities(const Problem& problem);

/// The droplets of each fluid.
std::vector<std::uint32_t> dispensed_in(const MixingGraph& graph, const Problem& problem);

/// Of a graph that a search holds in a form of its own. The depth is left to the caller.
Counts counts_of(std::size_t mixers, std::span<const std::uint32_t> dispensed,
                 std::size_t reservoirs, const Problem& problem);

/// Crossings are left to the caller.
Rank rank_of(const Counts& counts, std::span<const std::uint32_t> dispensed,
             const Problem& problem);

struct Ranked {
  MixingGraph graph;
  Counts counts;
  Rank rank = {};
};

Ranked with_rank(MixingGraph graph, const Problem& problem);

/// Limits `cost` to what it is in `graph`, and reactant by each stock's supply. Components have no
/// limit.
void hold_cost(Problem& problem, Cost cost, const MixingGraph& graph);

}  // namespace mixgraph
