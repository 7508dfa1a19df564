#include "netlist/timing/arrivals.h"

#include <algorithm>

namespace netlist {

std::vector<Rational> arrival_times(const Netlist& chip, const Wiring& wiring) {
  const Timing& timing = chip.technology.timing;
  std::vector<Rational> arrivals(chip.channels.size());
  Rational leaves;
  for (const std::uint32_t c : wiring.order) {
    const Component& part = chip.components[c];
    const auto& at = wiring.channel_at[c];
    if (part.kind == Kind::mixer) {
      leaves = std::max(arrivals[at[0]], arrivals[at[1]]) + timing.mixer_ms;
    } else {
      leaves = part.release_ms;
    }
    for (std::size_t port = inlets(part.kind); port < port_names(part.kind).size(); ++port) {
      arrivals[at[port]] = chip.channels[at[port]].length / timing.speed_um_per_ms;
      arrivals[at[port]] += leaves;
    }
  }
  return arrivals;
}

}  // namespace netlist
