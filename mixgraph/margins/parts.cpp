#include "mixgraph/margins/parts.h"

#include <algorithm>
#include <numeric>

namespace mixgraph {
namespace {

std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

}  // namespace

std::vector<Subproblem> cut_up(const Problem& problem, std::size_t targets, std::size_t droplets) {
  // Targets that are near each other can be made from each other. A grid falls into its rows.
  std::vector<std::uint32_t> order(problem.targets.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, [&](std::uint32_t a, std::uint32_t b) {
    const Mixture& one = problem.targets[a].ideal;
    const Mixture& two = problem.targets[b].ideal;
    for (std::size_t v = 0; v < one.size(); ++v) {
      const bool is_buffer = problem.in_shares && problem.fluids[v].is_buffer;
      if (!is_buffer && one[v] != two[v]) return one[v] < two[v];
    }
    return false;
  });
  Problem bare = problem;
  bare.targets.clear();
  std::vector<Subproblem> parts(divide_up(order.size(), targets), {bare, {}, 1});
  for (std::size_t i = 0; i < order.size(); ++i) {
    Subproblem& part = parts[i * parts.size() / order.size()];
    part.targets.push_back(order[i]);
    part.problem.targets.push_back(problem.targets[order[i]]);
  }
  std::size_t made = 0;
  for (Subproblem& part : parts) {
    part.copies = divide_up(part.problem.target_droplets(), droplets);
    for (Target& target : part.problem.targets) {
      target.droplets = divide_up(target.droplets, part.copies);
    }
    made += part.copies * part.problem.target_droplets();
  }
  for (Subproblem& part : parts) {
    const auto share = [&](std::optional<std::size_t>& limit) {
      if (limit) limit = Integer(Integer(*limit) * part.problem.target_droplets() / made).get_ui();
    };
    share(part.problem.limits.mixers);
    share(part.problem.limits.waste);
    for (Fluid& fluid : part.problem.fluids) share(fluid.supply);
  }
  return parts;
}

void add_part(const Subproblem& part, const MixingGraph& graph, std::vector<std::size_t>& missing,
              MixingGraph& whole) {
  std::vector<NodeId> moved(graph.nodes.size());
  for (std::size_t copy = 0; copy < part.copies; ++copy) {
    for (std::size_t id = 0; id < graph.nodes.size(); ++id) {
      const Node& node = graph.nodes[id];
      if (node.kind == Kind::dispenser) {
        moved[id] = whole.dispense(node.label);
      } else if (node.kind == Kind::mixer) {
        moved[id] = whole.mix(moved[node.from[0]], moved[node.from[1]]);
      } else if (node.kind == Kind::reservoir && missing[part.targets[node.label]] > 0) {
        --missing[part.targets[node.label]];
        whole.collect(moved[node.from[0]], part.targets[node.label]);
      }
    }
  }
}

}  // namespace mixgraph
