#include "mixgraph/core/plan.h"

namespace mixgraph {

MixingGraph graph_of(const Plan& plan, const std::vector<std::uint32_t>& fluids,
                     const Delivery& delivery) {
  MixingGraph graph;
  std::vector<NodeId> held;
  held.reserve(fluids.size());
  for (const std::uint32_t fluid : fluids) held.push_back(graph.dispense(fluid));
  for (const auto [a, b] : plan) held[a] = held[b] = graph.mix(held[a], held[b]);
  for (Slot slot = 0; slot < held.size(); ++slot) {
    if (const auto target = delivery[slot]) graph.collect(held[slot], *target);
  }
  graph.finish();
  return graph;
}

}  // namespace mixgraph
