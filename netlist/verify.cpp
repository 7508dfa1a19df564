#include "netlist/verify.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>
#include <limits>

#include "mixgraph/analysis.h"
#include "netlist/graph/planarity.h"
#include "netlist/timing.h"
#include "netlist/wiring.h"

namespace netlist {
namespace {

/// Peels off the components whose sources are all gone, then walks upstream until it comes around.
std::uint32_t component_on_a_cycle(const Netlist& chip) {
  const std::size_t count = chip.components.size();
  std::vector<std::vector<std::uint32_t>> takers(count);
  std::vector<std::size_t> waiting(count);
  for (const Channel& channel : chip.channels) {
    takers[channel.from.component].push_back(channel.to.component);
    ++waiting[channel.to.component];
  }
  std::vector<std::uint32_t> gone;
  for (std::uint32_t c = 0; c < count; ++c) {
    if (waiting[c] == 0) gone.push_back(c);
  }
  for (std::size_t i = 0; i < gone.size(); ++i) {
    for (const std::uint32_t taker : takers[gone[i]]) {
      if (--waiting[taker] == 0) gone.push_back(taker);
    }
  }
  std::vector<std::uint32_t> source(count);
  std::uint32_t at = 0;
  for (const Channel& channel : chip.channels) {
    if (waiting[channel.from.component] > 0) {
      at = source[channel.to.component] = channel.from.component;
    }
  }
  for (std::size_t step = 0; step < count; ++step) at = source[at];
  return at;
}

void compare_contents(const Netlist& chip, const Component& part, const Mixture& holds,
                      Faults& faults) {
  const auto [stated, found] = std::ranges::mismatch(part.holds, holds);
  if (stated == part.holds.end()) return;
  const std::string of =
      chip.in_shares ? " of " + chip.fluids[static_cast<std::size_t>(found - holds.begin())].name
                     : "";
  faults.push_back({part.id, fmt::format("states {}{}, but holds {}", mixgraph::short_text(*stated),
                                         of, mixgraph::short_text(*found))});
}

}  // namespace

Faults check_wiring(const Netlist& chip) {
  Faults faults;
  std::vector<std::array<std::size_t, 4>> uses(chip.components.size());
  for (const Channel& channel : chip.channels) {
    for (const End* end : {&channel.from, &channel.to}) {
      const Component& part = chip.components[end->component];
      ++uses[end->component][end->port];
      const bool is_inlet = end->port < inlets(part.kind);
      if (is_inlet == (end == &channel.to)) continue;
      faults.push_back(
          {channel.id, fmt::format("{} {} of {}", is_inlet ? "starts at inlet" : "ends at outlet",
                                   port_names(part.kind)[end->port], part.id)});
    }
  }
  for (std::size_t c = 0; c < uses.size(); ++c) {
    const auto names = port_names(chip.components[c].kind);
    for (std::size_t port = 0; port < names.size(); ++port) {
      if (uses[c][port] == 1) continue;
      faults.push_back({chip.components[c].id, fmt::format("has {} channels on port {}, not one",
                                                           uses[c][port], names[port])});
    }
  }
  if (faults.empty() && !trace_wiring(chip)) {
    faults.push_back(
        {chip.components[component_on_a_cycle(chip)].id, "lies on a cycle of channels"});
  }
  return faults;
}

Faults check_contents(const Netlist& chip) {
  Faults faults;
  const Wiring wiring = wiring_of(chip);
  const mixgraph::MixingGraph graph = graph_of(chip, wiring);
  mixgraph::Problem problem;
  problem.fluids = pure_fluids(chip);
  const std::vector<Mixture> holds = contents(graph, problem.fluids);
  for (std::size_t node = 0; node < holds.size(); ++node) {
    compare_contents(chip, chip.components[wiring.order[node]], holds[node], faults);
  }
  const mixgraph::Counts counts = count(graph, problem);
  for (const mixgraph::Cost cost : all_costs) {
    // Only the spec knows which fluids are reactants.
    if (cost == mixgraph::Cost::reactant || chip.summary.counts.of(cost) == counts.of(cost)) {
      continue;
    }
    faults.push_back({"", fmt::format("the summary has {} {}, but the chip has {}", name_of(cost),
                                      chip.summary.counts.of(cost), counts.of(cost))});
  }
  return faults;
}

Faults check_layers(const Netlist& chip) {
  Faults faults;
  std::vector<Link> flat;
  std::vector<const Channel*> channels;
  for (const Channel& channel : chip.channels) {
    if (channel.layer != 0 && channel.layer != 1) {
      faults.push_back({channel.id, fmt::format("is on layer {}, not 0 or 1", channel.layer)});
    } else if (channel.layer == 0) {
      flat.push_back({channel.from.component, channel.to.component});
      channels.push_back(&channel);
    }
  }
  if (is_planar(chip.components.size(), flat)) return faults;
  std::size_t planar = 0;  // bisect for the first channel that must cross an earlier one
  while (planar + 1 < flat.size()) {
    const std::size_t middle = (planar + flat.size()) / 2;
    if (is_planar(chip.components.size(),
                  {flat.begin(), flat.begin() + static_cast<long>(middle)})) {
      planar = middle;
    } else {
      flat.resize(middle);
    }
  }
  faults.push_back(
      {channels[planar]->id, "cannot lie on layer 0 without crossing another channel"});
  return faults;
}

Faults check_timing(const Netlist& chip) {
  Faults faults;
  const Wiring wiring = wiring_of(chip);
  const std::vector<Rational> arrivals = arrival_times(chip, wiring);
  const Rational& window = chip.technology.timing.window_ms;
  for (const std::uint32_t c : wiring.order) {
    const Component& part = chip.components[c];
    if (part.release_ms < 0) faults.push_back({part.id, "releases its droplet before the start"});
    if (part.kind != Kind::mixer) continue;
    const Rational apart =
        abs(arrivals[wiring.channel_at[c][0]] - arrivals[wiring.channel_at[c][1]]);
    if (apart <= window) continue;
    faults.push_back(
        {part.id, fmt::format("gets its droplets {} ms apart, and the window is {} ms",
                              mixgraph::decimal_text(apart), mixgraph::decimal_text(window))});
  }
  return faults;
}

Faults verify(const Netlist& chip) {
  Faults faults = check_wiring(chip);
  if (!faults.empty()) return faults;
  for (const auto check : {check_contents, check_geometry, check_layers, check_timing}) {
    std::ranges::move(check(chip), std::back_inserter(faults));
  }
  return faults;
}

}  // namespace netlist
