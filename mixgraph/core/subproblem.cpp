#include "mixgraph/core/subproblem.h"

#include <algorithm>
#include <numeric>

#include "mixgraph/core/sorting.h"

namespace mixgraph {
namespace {

Indices first_indices(std::size_t count) {
  Indices indices(count);
  std::iota(indices.begin(), indices.end(), 0);
  return indices;
}

void cut_into_regions(const Problem& problem, Indices targets, Indices axes, std::size_t count,
                      std::vector<Indices>& regions) {
  if (count <= 1) {
    std::ranges::sort(targets);
    regions.push_back(std::move(targets));
    return;
  }
  sort_by(targets,
          [&](std::uint32_t t) -> const Rational& { return problem.targets[t].ideal[axes[0]]; });
  std::ranges::rotate(axes, axes.begin() + 1);
  const auto middle = targets.begin() + targets.size() * (count / 2) / count;
  cut_into_regions(problem, {targets.begin(), middle}, axes, count / 2, regions);
  cut_into_regions(problem, {middle, targets.end()}, axes, count - count / 2, regions);
}

}  // namespace

Subproblem subproblem_of(const Problem& whole, const Indices& targets) {
  Subproblem part{{whole.job,
                   whole.in_shares,
                   whole.fluids,
                   {},
                   whole.minimize,
                   whole.limits,
                   whole.split_error,
                   whole.dispense_error,
                   whole.tightest},
                  first_indices(whole.fluids.size()),
                  targets};
  part.problem.steps = whole.steps;
  for (const std::uint32_t t : targets) part.problem.targets.push_back(whole.targets[t]);
  return part;
}

std::vector<Indices> regions_of(const Problem& problem, const Indices& axes, std::size_t most) {
  std::vector<Indices> regions;
  const std::size_t targets = problem.targets.size();
  cut_into_regions(problem, first_indices(targets), axes, (targets + most - 1) / most, regions);
  return regions;
}

void append(const MixingGraph& graph, const Subproblem& part, MixingGraph& whole) {
  const auto offset = static_cast<NodeId>(whole.nodes.size());
  for (Node node : graph.nodes) {
    for (std::size_t i = 0; i < inlets(node.kind); ++i) node.from[i] += offset;
    if (node.kind == Kind::dispenser) node.label = part.fluids[node.label];
    if (node.kind == Kind::reservoir) node.label = part.targets[node.label];
    whole.nodes.push_back(node);
  }
}

}  // namespace mixgraph
