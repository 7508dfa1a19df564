#include "netlist/physics/flows.h"

#include <algorithm>
#include <cmath>

namespace netlist {

double Flows::imbalance(const Netlist& chip) const {
  double worst = 0;
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    worst = std::max(worst, std::abs(rates[c] - 1));
  }
  return worst;
}

void Flows::solve(PressureSolver& solver) {
  solver.solve();
  pressures.resize(network.nodes.size());
  rates.resize(network.ducts.size());
  for (std::uint32_t node = 0; node < pressures.size(); ++node) {
    pressures[node] = solver.pressure(node);
  }
  for (std::size_t duct = 0; duct < rates.size(); ++duct) rates[duct] = solver.flow(duct);
}

Flows solve_flows(const Netlist& chip) {
  Flows flows{network_of(chip), {}, {}};
  PressureSolver solver(flows.network);
  flows.solve(solver);
  return flows;
}

std::vector<double> arrival_times(const Netlist& chip, const Topology& topology,
                                  const Flows& flows) {
  std::vector<double> arrivals(chip.channels.size());
  for (const std::uint32_t c : topology.order) {
    const Component& part = chip.components[c];
    const auto& at = topology.channel_at[c];
    const double leaves = part.kind == Kind::mixer ? std::max(arrivals[at[0]], arrivals[at[1]]) +
                                                         flows.transit_ms(flows.network.body_of[c])
                                                   : chip.footprint(part).release_ms.get_d();
    for (std::size_t port = inlets(part.kind); port < port_names(part.kind).size(); ++port) {
      arrivals[at[port]] = leaves + flows.transit_ms(at[port]);
    }
  }
  return arrivals;
}

Rational rounded(double value, int places) {
  if (!std::isfinite(value)) return 0;
  const Rational step = mixgraph::power(10, -places);
  return step * mixgraph::round_to_nearest(Rational(value) / step);
}

}  // namespace netlist
