#include "netlist/physics/flows.h"

#include <algorithm>
#include <cmath>

namespace netlist {

double Flows::imbalance(const Netlist& chip) const {
  double worst = 0;
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    worst = std::max(worst, std::abs(flow(c) - 1));
  }
  return worst;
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
