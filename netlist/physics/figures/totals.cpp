#include "netlist/physics/figures/totals.h"

#include <algorithm>

#include "netlist/core/wiring.h"
#include "netlist/physics/arrivals.h"
#include "netlist/physics/flows.h"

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
  const double last = std::ranges::max(arrival_times(chip, wiring_of(chip), flows));
  return {rounded(last, 1), rounded(fill_ms, 1)};
}

/// A mixer holds what its two inlets bring in the time of one mix.
Cycle planned_cycle(const Netlist& chip, Length channel_um) {
  if (chip.channels.empty()) return {};
  const Timing& timing = chip.technology.timing;
  const std::vector<Rational> arrivals = arrival_times(chip, wiring_of(chip));
  const long mixers = std::ranges::count(chip.components, Kind::mixer, &Component::kind);
  return {up_to_thousandths(*std::ranges::max_element(arrivals)),
          channel_um / timing.speed_um_per_ms + 2 * mixers * timing.mixer_ms};
}

}  // namespace

Totals totals_of(const Netlist& chip) {
  Totals totals;
  for (const Channel& channel : chip.channels) {
    totals.channel_um += channel.length;
    totals.layer_one_channels += channel.layer == 1 ? 1 : 0;
    for (std::size_t p = 1; p < channel.route.size(); ++p) {
      totals.vias += channel.route[p].layer == channel.route[p - 1].layer ? 0 : 1;
    }
  }
  const Technology technology = with_defaults(chip.technology);
  const Cycle cycle = is_routed(chip) ? routed_cycle(chip) : planned_cycle(chip, totals.channel_um);
  totals.run_ms = cycle.run_ms;
  totals.total_ms = cycle.run_ms + (chip.cycles - 1) * technology.period_ms;
  const Rational ul_per_ms = technology.timing.speed_um_per_ms * technology.channel_width *
                             technology.channel_depth / cubic_um_per_ul;
  totals.pump_ul_per_min = ul_per_ms * ms_per_minute;
  const long pumps = std::ranges::count(chip.components, Kind::dispenser, &Component::kind);
  const Rational between_droplets = std::max<Rational>(
      0, ul_per_ms * totals.total_ms - technology.droplet_nl * chip.cycles / nl_per_ul);
  totals.carrier_ul = up_to_thousandths(ul_per_ms * cycle.fill_ms + pumps * between_droplets);
  return totals;
}

}  // namespace netlist
