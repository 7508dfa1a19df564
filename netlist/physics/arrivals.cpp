#include "netlist/physics/arrivals.h"

#include <algorithm>
#include <optional>

#include "netlist/model/union_find.h"

namespace netlist {

std::vector<Rational> arrival_times(const Netlist& chip, const Topology& topology) {
  const Timing& timing = chip.technology().timing;
  std::vector<Rational> arrivals(chip.channels.size());
  Rational leaves;
  for (const std::uint32_t c : topology.order) {
    const Component& part = chip.components[c];
    const auto& at = topology.channel_at[c];
    if (part.kind == Kind::mixer) {
      leaves = std::max(arrivals[at[0]], arrivals[at[1]]) + timing.mixer_ms;
    } else {
      leaves = chip.footprint(part).release_ms;
    }
    for (std::size_t port = inlets(part.kind); port < port_names(part.kind).size(); ++port) {
      arrivals[at[port]] = chip.channels[at[port]].length / timing.speed_um_per_ms;
      arrivals[at[port]] += leaves;
    }
  }
  return arrivals;
}

void start_at_zero(Netlist& chip) {
  std::vector<Footprint>& footprints = chip.layout().footprints;
  UnionFind parts(chip.components.size());
  for (const Channel& channel : chip.channels) {
    parts.unite(channel.from.component, channel.to.component);
  }
  std::vector<std::uint32_t> dispensers;
  std::vector<std::optional<Rational>> start(chip.components.size());
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    if (chip.components[c].kind != Kind::dispenser) continue;
    dispensers.push_back(c);
    std::optional<Rational>& first = start[parts.find(c)];
    if (!first || footprints[c].release_ms < *first) first = footprints[c].release_ms;
  }
  for (const std::uint32_t c : dispensers) {
    footprints[c].release_ms -= start[parts.find(c)].value_or(0);
  }
}

}  // namespace netlist
