#include "synth/spec/rewrite.h"

#include <algorithm>
#include <vector>

#include "synth/spec/context.h"

namespace synth {
namespace {

mixgraph::Integer shared_out(const Spec::Order& order, const Spec& spec, std::size_t ways) {
  return mixgraph::round_up(mixgraph::fraction(droplets_in(order, spec), ways));
}

/// The fewest that give every volume.
std::int64_t cycles_needed(const Spec& spec) {
  mixgraph::Integer cycles = 1;
  for (std::size_t t = 0; const Spec::Order& order : spec.orders) {
    const std::size_t droplets = spec.problem.targets[t++].droplets / order.replicates;
    cycles = std::max(cycles, shared_out(order, spec, droplets));
  }
  return cycles.get_si();
}

}  // namespace

mixgraph::Integer droplets_in(const Spec::Order& order, const Spec& spec) {
  return mixgraph::round_up(
      order.volume_nl / (spec.board ? 1000 * spec.board->droplet_ul : spec.technology.droplet_nl));
}

void shorten_run(Spec& spec, std::int64_t cycles) {
  for (std::size_t t = 0; const Spec::Order& order : spec.orders) {
    std::size_t& droplets = spec.problem.targets[t++].droplets;
    droplets = std::max(droplets, order.replicates * shared_out(order, spec, cycles).get_ui());
  }
  spec.cycles = cycles_needed(spec);
}

bool fit_cycles(Spec& spec, const mixgraph::MixingGraph& graph) {
  mixgraph::Problem& problem = spec.problem;
  std::vector<std::size_t> made(problem.targets.size());
  for (const mixgraph::Node& node : graph.nodes) {
    if (node.kind == mixgraph::Kind::reservoir) ++made[node.label];
  }
  const bool is_pool = problem.job == mixgraph::Job::mix;
  bool has_more = false;
  for (std::size_t t = 0; t < spec.orders.size(); ++t) {
    std::size_t& droplets = problem.targets[t].droplets;
    // A pool is taken whole, however often.
    const std::size_t step = is_pool ? droplets : spec.orders[t].replicates;
    if (spec.orders[t].volume_nl == 0 || made[t] <= droplets || made[t] % step != 0) continue;
    for (mixgraph::Fluid& fluid : problem.fluids) {
      if (is_pool) fluid.supply = fluid.supply.value_or(0) * (made[t] / droplets);
    }
    droplets = made[t];
    has_more = true;
  }
  if (spec.board) return spec.board->collect == netlist::Collect::array || cycles_needed(spec) == 1;
  if (has_more) spec.cycles = cycles_needed(spec);
  return true;
}

std::size_t Context::collect(Spec::Order order, const Node* own_volume, std::size_t droplets) {
  const Node* node = own_volume != nullptr ? own_volume : volume;
  if (node != nullptr) order.volume_nl = read_volume(*node);
  spec.orders.push_back(order);
  if (node == nullptr || droplets == 0) return droplets;
  if (spec.board) {
    const mixgraph::Integer needed = droplets_in(order, spec);
    if (needed <= droplets) return droplets;
    if (spec.board->collect == netlist::Collect::array) {
      diagnostics.notice("volume",
                         "Targets are parked on the board, so 'volume' is not used; to meet it, "
                         "give the board 'collect: reservoir'.");
      return droplets;
    }
    if (has_graph) return droplets;
    if (needed > netlist::most_board_operations) {
      node->refuse("this volume takes more than the limit of {} droplets on a board; collect less",
                   netlist::most_board_operations);
    }
    return needed.get_ui();
  }
  const mixgraph::Integer cycles = shared_out(order, spec, droplets);
  if (cycles > 1'000'000'000) {
    node->refuse(
        "this volume takes more than the limit of 10^9 cycles; collect less, or use larger "
        "droplets");
  }
  spec.cycles = std::max(spec.cycles, cycles.get_si());
  return droplets;
}

}  // namespace synth
