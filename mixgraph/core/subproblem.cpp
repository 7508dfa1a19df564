#include "mixgraph/core/subproblem.h"

#include <algorithm>

namespace mixgraph {
namespace {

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
  Problem part{whole.job, whole.in_shares, whole.fluids, {}, whole.minimize, whole.limits};
  part.split_error = whole.split_error;
  part.dispense_error = whole.dispense_error;
  part.tightest = whole.tightest;
  part.steps = whole.steps;
  for (const std::uint32_t t : targets) part.targets.push_back(whole.targets[t]);
  return {std::move(part), indices(whole.fluids.size()), targets};
}

std::vector<Indices> regions_of(const Problem& problem, const Indices& axes, std::size_t most) {
  std::vector<Indices> regions;
  const std::size_t targets = problem.targets.size();
  cut_into_regions(problem, indices(targets), axes, (targets + most - 1) / most, regions);
  return regions;
}

void append(const MixingGraph& graph, const Indices& fluids, const Indices& targets,
            MixingGraph& whole) {
  const auto offset = static_cast<NodeId>(whole.nodes.size());
  for (Node node : graph.nodes) {
    for (std::size_t i = 0; i < inlets(node.kind); ++i) node.from[i] += offset;
    if (node.kind == Kind::dispenser) node.label = fluids[node.label];
    if (node.kind == Kind::reservoir) node.label = targets[node.label];
    whole.nodes.push_back(node);
  }
}

MixingGraph join_stages(const std::vector<Stage>& stages, std::size_t fluids, std::size_t steps) {
  MixingGraph whole;
  std::vector<std::vector<NodeId>> ready(steps);
  for (const auto& [products, ingredients, graph] : stages) {
    std::vector<NodeId> moved(graph.nodes.size());
    for (NodeId id = 0; id < moved.size(); ++id) {
      const auto& [kind, label, from] = graph.nodes[id];
      if (kind == Kind::mixer) {
        moved[id] = whole.mix(moved[from[0]], moved[from[1]]);
      } else if (kind == Kind::dispenser && ingredients[label] < fluids) {
        moved[id] = whole.dispense(ingredients[label]);
      } else if (kind == Kind::dispenser) {
        moved[id] = ready[ingredients[label] - fluids].back();
        ready[ingredients[label] - fluids].pop_back();
      } else if (kind == Kind::reservoir && products[label] < steps) {
        ready[products[label]].push_back(moved[from[0]]);
      } else if (kind == Kind::reservoir) {
        whole.collect(moved[from[0]], products[label] - steps);
      }
    }
  }
  whole.finish();
  return whole;
}

}  // namespace mixgraph
