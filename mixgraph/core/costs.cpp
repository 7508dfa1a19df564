#include "mixgraph/core/costs.h"

#include <numeric>
#include <optional>

#include "mixgraph/core/planarity.h"

namespace mixgraph {

std::array<Cost, 5> priorities(const Problem& problem) {
  std::vector<Cost> wanted = problem.minimize;
  wanted.insert(wanted.end(),
                {Cost::components, Cost::waste, Cost::reactant, Cost::depth, Cost::mixers});
  std::array<Cost, 5> order = {};
  auto* end = order.begin();
  for (const Cost cost : wanted) {
    if (std::find(order.begin(), end, cost) == end) *end++ = cost;
  }
  return order;
}

std::vector<std::uint32_t> dispensed_in(const MixingGraph& graph, const Problem& problem) {
  std::vector<std::uint32_t> dispensed(problem.fluids.size());
  for (const Node& node : graph.nodes) {
    if (node.kind == Kind::dispenser) ++dispensed[node.label];
  }
  return dispensed;
}

Counts counts_of(std::size_t mixers, std::span<const std::uint32_t> dispensed,
                 std::size_t reservoirs, const Problem& problem) {
  const std::size_t inputs = std::reduce(dispensed.begin(), dispensed.end());
  Counts counts{.mixers = mixers, .waste = inputs - reservoirs, .components = mixers + 2 * inputs};
  for (std::size_t f = 0; f < dispensed.size(); ++f) {
    counts.weighted_reactant += problem.fluids[f].weight * static_cast<std::int64_t>(dispensed[f]);
  }
  return counts;
}

Rank rank_of(const Counts& counts, std::span<const std::uint32_t> dispensed,
             const Problem& problem) {
  const auto over = [](std::size_t found, std::optional<std::size_t> most) {
    return static_cast<std::int64_t>(found - std::min(found, most.value_or(found)));
  };
  const Limits& limits = problem.limits;
  Rank rank = {over(counts.depth, limits.depth) + over(counts.mixers, limits.mixers) +
               over(counts.waste, limits.waste)};
  for (std::size_t f = 0; f < dispensed.size(); ++f) {
    rank[0] += over(dispensed[f], problem.fluids[f].supply);
  }
  std::ranges::transform(priorities(problem), rank.begin() + 1,
                         [&](Cost cost) { return counts.of(cost); });
  return rank;
}

Ranked with_rank(MixingGraph graph, const Problem& problem) {
  const Counts counts = count(graph, problem);
  Rank rank = rank_of(counts, dispensed_in(graph, problem), problem);
  if (problem.limits.planar && !is_planar(graph)) rank[0] += crossing_excess;
  return {std::move(graph), counts, rank};
}

void hold_cost(Problem& problem, Cost cost, const MixingGraph& graph) {
  const Counts counts = count(graph, problem);
  if (cost == Cost::mixers) problem.limits.mixers = counts.mixers;
  if (cost == Cost::waste) problem.limits.waste = counts.waste;
  if (cost == Cost::depth) problem.limits.depth = counts.depth;
  if (cost != Cost::reactant) return;
  const std::vector<std::uint32_t> dispensed = dispensed_in(graph, problem);
  for (std::size_t f = 0; f < dispensed.size(); ++f) {
    if (problem.fluids[f].weight > 0) problem.fluids[f].supply = dispensed[f];
  }
}

}  // namespace mixgraph
