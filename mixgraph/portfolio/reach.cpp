#include <algorithm>
#include <map>

#include "mixgraph/construct/construct.h"
#include "mixgraph/exact/exhaust.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/portfolio/settings.h"

namespace mixgraph {
namespace {

bool is_perfect_mixing(const Problem& problem) {
  if (problem.in_shares || problem.target_droplets() != problem.supplied_droplets().size()) {
    return false;
  }
  const Target& first = problem.targets[0];
  const Rational mean = pool_mean(problem);
  const auto is_alike = [&](const Target& target) {
    return target.low == first.low && target.high == first.high;
  };
  return std::ranges::all_of(problem.targets, is_alike) &&
         (first.is_exact() || (first.low[0] < mean && mean < first.high[0]));
}

/// Makes the targets as if there were no end to the inputs: by Min-Mix, from the strongest and the
/// weakest. That gives the annealer a graph to squeeze into the supplies. Empty if it cannot be
/// done.
MixingGraph overdrawn_graph(const Problem& problem) {
  Problem free = problem;
  const auto [weakest, strongest] = std::ranges::minmax_element(problem.fluids, {}, &Fluid::value);
  if (!problem.in_shares) free.fluids = {*strongest, *weakest};
  if (weakest == strongest) return {};
  std::vector<Ratio> ratios;
  for (const Target& target : free.targets) {
    std::optional<Ratio> ratio = simplest_ratio(window_of(target, free));
    if (!ratio) return {};
    ratios.push_back(std::move(*ratio));
  }
  MixingGraph graph = min_mix_graph(free, ratios);
  for (Node& node : graph.nodes) {
    if (node.kind == Kind::dispenser && !problem.in_shares) {
      node.label = static_cast<std::uint32_t>((node.label == 0 ? strongest : weakest) -
                                              problem.fluids.begin());
    }
  }
  return graph;
}

void search_distinct(Search& search) {
  const MixingGraph plain = overdrawn_graph(search.problem);
  search.begin("min-mix");
  search.offer(plain);
  search.for_each_effort([&] {
    const std::int64_t work = settings::reach_work.at(search.effort);
    exhaust(search, work / 8);
    probe(search, work / 8);
    if (search.has_graph()) {
      improve_forward(search, work / 8);
      improve_by_annealing(search, plain.nodes.empty() ? MixingGraph(search.graph()) : plain,
                           work / 2);
    }
    exhaust(search, work / 2);
    if (!search.solved()) {
      exhaust(search, work / 8, search.least_depth() + 1);
    }
  });
}

}  // namespace

void solve_reach(Search& search) {
  if (is_perfect_mixing(search.problem)) return solve_pool(search);
  // Inputs that are alike are one fluid to the searches.
  Problem merged = search.problem;
  merged.fluids.clear();
  std::map<std::pair<Mixture, std::int64_t>, std::size_t> index;
  std::vector<std::vector<std::uint32_t>> droplets;
  for (const std::uint32_t f : search.problem.supplied_droplets()) {
    const Fluid& fluid = search.problem.fluids[f];
    const auto [entry, is_new] = index.try_emplace({fluid.value, fluid.weight}, droplets.size());
    if (is_new) merged.fluids.push_back(fluid);
    droplets.resize(merged.fluids.size());
    droplets[entry->second].push_back(f);
    merged.fluids[entry->second].supply = droplets[entry->second].size();
  }
  Search inner(merged, search);
  inner.proved = search.proved;
  search_distinct(inner);
  search.absorb(inner);
  if (inner.solved()) {
    MixingGraph graph = inner.graph();
    std::vector<std::size_t> used(droplets.size());
    for (Node& node : graph.nodes) {
      if (node.kind == Kind::dispenser) node.label = droplets[node.label][used[node.label]++];
    }
    search.offer(std::move(graph));
  }
  search.proved = inner.proved;
  search.remarks = inner.remarks;
}

}  // namespace mixgraph
