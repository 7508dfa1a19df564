#include "netlist/physics/figures/loading.h"

#include <ranges>

#include "netlist/core/wiring.h"

namespace netlist {

std::vector<std::int64_t> dispensed(const Netlist& chip) {
  std::vector<std::int64_t> droplets(chip.fluids.size());
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser) ++droplets[part.label];
  }
  return droplets;
}

std::vector<Rational> used_ul(const Netlist& chip) {
  // Going upstream, each channel gets the part of its droplet that ends in targets. That is a
  // binary fraction of up to the chip's depth in bits, so it is cut where it can no longer show.
  constexpr unsigned bits = 160;
  const Wiring wiring = wiring_of(chip);
  std::vector<mixgraph::Integer> kept(chip.channels.size());
  std::vector<mixgraph::Integer> droplets(chip.fluids.size());
  for (const std::uint32_t c : wiring.order | std::views::reverse) {
    const Component& part = chip.components[c];
    const auto& at = wiring.channel_at[c];
    if (part.kind == Kind::reservoir) kept[at[0]] = mixgraph::Integer(1) << bits;
    if (part.kind == Kind::mixer) kept[at[0]] = kept[at[1]] = (kept[at[2]] + kept[at[3]]) >> 1;
    if (part.kind == Kind::dispenser) droplets[part.label] += kept[at[0]];
  }
  const Rational step = mixgraph::power(10, -9);
  const Rational steps_per_unit = (volume_ul(chip, 1) / step) >> bits;
  std::vector<Rational> used;
  used.reserve(droplets.size());
  for (const mixgraph::Integer& units : droplets) {
    used.emplace_back(step * mixgraph::round_to_nearest(units * steps_per_unit));
  }
  return used;
}

Rational volume_ul(const Netlist& chip, std::int64_t droplets) {
  return chip.technology.droplet_nl * droplets * chip.cycles / 1000;
}

}  // namespace netlist
