#include "mixgraph/margins/parts.h"

namespace mixgraph {
namespace {

std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

}  // namespace

std::vector<RepeatedPart> share_out(const Problem& problem, std::size_t targets,
                                    std::size_t droplets) {
  std::vector<std::uint32_t> axes;
  for (std::uint32_t v = 0; v < problem.targets[0].ideal.size(); ++v) {
    if (v == 0 || !problem.fluids[v].is_buffer) axes.push_back(v);
  }
  std::vector<RepeatedPart> parts;
  std::size_t made = 0;
  for (const std::vector<std::uint32_t>& region : regions_of(problem, axes, targets)) {
    auto& [part, copies] = parts.emplace_back(RepeatedPart{subproblem_of(problem, region)});
    copies = divide_up(part.problem.target_droplets(), droplets);
    for (Target& target : part.problem.targets) {
      target.droplets = divide_up(target.droplets, copies);
    }
    made += copies * part.problem.target_droplets();
  }
  for (RepeatedPart& repeated : parts) {
    Problem& own = repeated.part.problem;
    const auto share = [&](std::optional<std::size_t>& limit) {
      if (limit) limit = Integer(Integer(*limit) * own.target_droplets() / made).get_ui();
    };
    share(own.limits.mixers);
    share(own.limits.waste);
    for (Fluid& fluid : own.fluids) share(fluid.supply);
  }
  return parts;
}

void drop_surplus(const Problem& problem, MixingGraph& graph) {
  std::vector<std::size_t> made(problem.targets.size());
  for (Node& node : graph.nodes) {
    if (node.kind == Kind::reservoir && ++made[node.label] > problem.targets[node.label].droplets) {
      node.kind = Kind::waste;
    }
  }
  graph.finish();
}

}  // namespace mixgraph
