// What a chip with channels takes: its fluids, its channels, one cycle and the whole run.

#include <algorithm>
#include <ranges>

#include "netlist/figures/figures.h"
#include "netlist/model/shapes.h"
#include "netlist/model/topology.h"
#include "netlist/physics/droplets.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/releases.h"

namespace netlist {
namespace {

constexpr long cubic_um_per_ul = 1'000'000'000;
constexpr long nl_per_ul = 1000;
constexpr long ms_per_minute = 60'000;

struct Cycle {
  Rational run_ms;
  /// The chip's volume, as the time that one pump takes to give it.
  Rational fill_ms;
};

Rational up_to_thousandths(const Rational& value) {
  return mixgraph::fraction(mixgraph::round_up(value * 1000), 1000);
}

Cycle routed_cycle(const Netlist& chip) {
  const Flows flows = solve_flows(chip);
  double fill_ms = 0;
  for (const Duct& duct : flows.network.ducts) fill_ms += duct.transit_ms;
  const double last = std::ranges::max(arrival_times(chip, topology_of(chip), flows));
  return {rounded(last, 1), rounded(fill_ms, 1)};
}

/// A mixer holds what its two inlets bring in the time of one mix.
Cycle planned_cycle(const Netlist& chip) {
  if (chip.channels.empty()) return {};
  const Timing& timing = chip.technology().timing;
  const std::vector<Rational> arrivals = arrival_times(chip, topology_of(chip));
  const long mixers = std::ranges::count(chip.components, Kind::mixer, &Component::kind);
  mixgraph::Integer face;
  for (const Channel& channel : chip.channels) {
    face += mixgraph::Integer(channel.length) * chip.track(channel).width;
  }
  return {up_to_thousandths(*std::ranges::max_element(arrivals)),
          face / timing.speed_um_per_ms / chip.technology().channel_width +
              2 * mixers * timing.mixer_ms};
}

}  // namespace

void add_loads(const Wiring& chip, const Rational& port_ul, const Rational& dead_ul,
               Figures& figures) {
  // Going upstream, each channel gets the part of its droplet that ends in targets. That is a
  // binary fraction of up to the chip's depth in bits, so it is cut where it can no longer show.
  constexpr unsigned bits = 160;
  const Topology topology = topology_of(chip);
  std::vector<mixgraph::Integer> kept(chip.channels.size());
  std::vector<mixgraph::Integer> droplets(chip.fluids.size());
  for (const std::uint32_t c : topology.order | std::views::reverse) {
    const Component& part = chip.components[c];
    const auto& at = topology.channel_at[c];
    if (part.kind == Kind::reservoir) kept[at[0]] = mixgraph::Integer(1) << bits;
    if (part.kind == Kind::mixer) kept[at[0]] = kept[at[1]] = (kept[at[2]] + kept[at[3]]) >> 1;
    if (part.kind == Kind::dispenser) droplets[part.label] += kept[at[0]];
  }
  const Rational step = mixgraph::power(10, -9);
  const Rational steps_per_unit = (port_ul / step) >> bits;
  std::vector<Load>& loads = figures.loads = std::vector<Load>(chip.fluids.size());
  figures.stock_ul = 0;
  for (const Component& part : chip.components) {
    if (part.kind == Kind::dispenser) loads[part.label].inlets.push_back(chip.index_of(part));
  }
  for (std::size_t f = 0; f < loads.size(); ++f) {
    loads[f].load_ul = port_ul * loads[f].inlets.size();
    loads[f].used_ul = step * mixgraph::round_to_nearest(droplets[f] * steps_per_unit);
    loads[f].prepare_ul = (port_ul + dead_ul) * loads[f].inlets.size();
    // An earlier release did not mark a dilution's buffer.
    const Fluid& fluid = chip.fluids[f];
    const bool is_free =
        !chip.in_shares && fluid.cost.value_or(fluid.concentration.value_or(1)) == 0;
    if (!fluid.is_buffer && !is_free) figures.stock_ul += loads[f].load_ul;
  }
}

Totals totals_of(const Netlist& chip) {
  Totals totals;
  for (const Channel& channel : chip.channels) {
    totals.channel_um += channel.length;
    if (chip.is<Routed>()) totals.vias += vias_of(chip.route(channel), chip.technology()).size();
  }
  const Technology& technology = chip.technology();
  const Cycle cycle = chip.is<Routed>() ? routed_cycle(chip) : planned_cycle(chip);
  totals.run_ms = cycle.run_ms;
  totals.total_ms = cycle.run_ms + (chip.layout().cycles - 1) * technology.period_ms;
  const Rational ul_per_ms = technology.timing.speed_um_per_ms * technology.channel_width *
                             technology.channel_depth / cubic_um_per_ul;
  totals.pump_ul_per_min = ul_per_ms * ms_per_minute;
  const long pumps = std::ranges::count(chip.components, Kind::dispenser, &Component::kind);
  totals.port_ul = technology.droplet_nl * chip.layout().cycles / nl_per_ul;
  const Rational between_droplets =
      std::max<Rational>(0, ul_per_ms * totals.total_ms - totals.port_ul);
  totals.carrier_ul = up_to_thousandths(ul_per_ms * cycle.fill_ms + pumps * between_droplets);
  return totals;
}

void add_layout_figures(const Netlist& chip, Figures& figures) {
  figures.totals = totals_of(chip);
  add_loads(chip, figures.totals->port_ul, chip.technology().dead_volume_ul, figures);
  if (is_simulated(chip)) figures.balance = {solve_flows(chip).imbalance(chip), fragility_of(chip)};
}

}  // namespace netlist
