#include "netlist/figures/loading.h"

namespace netlist {

std::vector<std::int64_t> dispensed(const Netlist& chip) {
  std::vector<std::int64_t> droplets(chip.fluids.size());
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser) ++droplets[part.label];
  }
  return droplets;
}

Rational volume_ul(const Netlist& chip, std::int64_t droplets) {
  return chip.technology.droplet_nl * droplets * chip.cycles / 1000;
}

}  // namespace netlist
