#include "mixgraph/portfolio/blanks.h"

#include <algorithm>

#include "mixgraph/core/shares.h"
#include "mixgraph/proofs/bounds.h"

namespace mixgraph {
namespace {

/// The one fluid that a target may hold, unless the other targets must share its supply.
std::optional<std::uint32_t> only_fluid(const Target& target, const Problem& problem) {
  const Mixture most = window_of(target, problem).high;
  const auto is_allowed = [](const Rational& share) { return share > 0; };
  if (std::ranges::count_if(most, is_allowed) != 1) return std::nullopt;
  const auto fluid =
      static_cast<std::uint32_t>(std::ranges::find_if(most, is_allowed) - most.begin());
  return problem.fluids[fluid].supply ? std::nullopt : std::optional(fluid);
}

/// Adds what the blanks cost to what has been proved of the rest.
void carry_over(const Proved& rest, const Counts& blanks, Search& search) {
  const CostVector own = search.proved.bounds;
  search.proved = rest;
  for (const Cost cost : priorities(search.problem)) {
    search.proved.bounds[cost] = std::max(own[cost], rest.bounds[cost] + blanks.of(cost));
  }
  if (auto& capped = search.proved.capped_optimum) {
    capped->first += blanks.of(search.problem.minimize[0]);
  }
}

}  // namespace

void solve_without_blanks(Search& search, void (*solve)(Search&)) {
  const Problem& problem = search.problem;
  MixingGraph blanks;
  std::vector<std::uint32_t> mixed;
  for (std::uint32_t t = 0; t < problem.targets.size(); ++t) {
    const std::optional<std::uint32_t> fluid = only_fluid(problem.targets[t], problem);
    if (!fluid) mixed.push_back(t);
    for (std::size_t i = 0; fluid && i < problem.targets[t].droplets; ++i) {
      blanks.collect(blanks.dispense(*fluid), t);
    }
  }
  if (blanks.nodes.empty() || mixed.empty()) {
    solve(search);
    return;
  }
  Problem rest = problem;
  rest.targets.clear();
  for (const std::uint32_t t : mixed) rest.targets.push_back(problem.targets[t]);
  Search inner(rest, search);
  inner.proved.bounds = lower_bounds(rest);
  solve(inner);

  MixingGraph graph = inner.graph();
  for (Node& node : graph.nodes) {
    if (node.kind == Kind::reservoir) node.label = mixed[node.label];
  }
  for (std::size_t i = 0; i < blanks.nodes.size(); i += 2) {
    graph.collect(graph.dispense(blanks.nodes[i].label), blanks.nodes[i + 1].label);
  }
  search.absorb(inner);
  if (inner.has_graph()) search.offer(std::move(graph));
  carry_over(inner.proved, count(blanks, problem), search);
  search.remarks = inner.remarks;
}

}  // namespace mixgraph
