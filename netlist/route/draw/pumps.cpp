#include "netlist/route/draw/pumps.h"

#include <algorithm>
#include <cmath>
#include <vector>

#include "netlist/model/union_find.h"

namespace netlist::routing {
namespace {

/// Times and pressures are written in thousandths.
Rational rounded(double value) { return mixgraph::fraction(std::lround(value * 1000), 1000); }

/// From a dispenser's port to its mixer's joint, or to the other port.
double length_of(const Channel& channel, const Netlist& chip) {
  const Component& sink = chip.components[channel.to.component];
  if (sink.kind != Kind::mixer) return static_cast<double>(channel.length);
  const std::vector<Point>& arm = chip.paths(sink).inlets[channel.to.port][0].points;
  return static_cast<double>(channel.length + distance(arm[0], arm[1]));
}

}  // namespace

void set_pumps(const NetGraph& graph, const Tiles& tiles, const Layout& layout, Netlist& chip) {
  const Widths& widths = tiles.widths;
  UnionFind parts(chip.components.size());
  for (const Channel& channel : chip.channels) {
    parts.unite(channel.from.component, channel.to.component);
  }
  // How long before a droplet would reach pressure zero: for each pump, and the most in each part.
  std::vector<double> leads(chip.components.size());
  std::vector<double> longest(chip.components.size());
  for (std::size_t net = 0; net < graph.nets.size(); ++net) {
    const auto [role, mixers] = graph.nets[net];
    if (graph.nets[net].has_set_length()) continue;
    const std::uint32_t pump = chip.channels[net].from.component;
    const double length = length_of(chip.channels[net], chip);
    const double joint = role == Role::feed ? layout.pressures[mixers[0]] : 0;
    chip.routed().pressures_pa[pump] =
        rounded((joint + length * widths.drop(widths.feed)) * widths.pascals());
    leads[pump] =
        joint * widths.milliseconds() + length / chip.technology().timing.speed_um_per_ms.get_d();
    longest[parts.find(pump)] = std::max(longest[parts.find(pump)], leads[pump]);
  }
  for (std::uint32_t pump = 0; pump < chip.components.size(); ++pump) {
    if (chip.components[pump].kind != Kind::dispenser) continue;
    chip.layout().footprints[pump].release_ms = rounded(longest[parts.find(pump)] - leads[pump]);
  }
}

}  // namespace netlist::routing
