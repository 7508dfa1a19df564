// Whether a chip is balanced and its droplets meet: a placed one by its planned lengths, and a
// routed one by its flows.
#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <ranges>

#include "netlist/checks/checks.h"
#include "netlist/physics/flows.h"
#include "netlist/physics/releases.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

/// Pressures, mixing times and ballast may be this far off, for lengths that are rounded.
constexpr double allowance = 0.01;
constexpr double pressure_allowance_pa = 1;
/// What floating point may add to a flow or a time that is just at its limit.
constexpr double rounding = 1e-9;

void report_gap(Audit& audit, std::uint32_t mixer, const Rational& gap_ms) {
  audit.fault("arrival", audit.chip.components[mixer],
              "gets its droplets {} ms apart, and the window is {} ms", decimal_text(gap_ms),
              decimal_text(audit.technology.timing.window_ms));
}

void check_pump(Audit& audit, const Flows& flows, std::uint32_t c) {
  const double stated = audit.chip.routed().pressures_pa[c].get_d();
  const double needed = flows.pressure_leaving(c);
  const double allowed = std::max(allowance * std::max(stated, needed), pressure_allowance_pa);
  audit.require(std::abs(stated - needed) <= allowed, "pressure", audit.chip.components[c],
                "states {:.1f} Pa, but its pump must give {:.1f}", stated, needed);
}

void check_mixer(Audit& audit, const Flows& flows, std::uint32_t c) {
  const Component& mixer = audit.chip.components[c];
  const Rational& time_ms = audit.technology.timing.mixer_ms;
  const double mixing_ms = flows.transit_ms(flows.network.body_of[c]);
  if (mixing_ms < (1 - allowance) * time_ms.get_d() - rounding) {
    audit.fault("mixing", mixer, "mixes for {:.0f} ms, not {}", mixing_ms, decimal_text(time_ms));
  }
  const double way_out = flows.pressure_leaving(c) / flows.network.plain_resistance;
  if (way_out < (1 - allowance) * audit.technology.ballast - rounding) {
    audit.fault("ballast", mixer, "has a way out that resists as {:.0f} um of channel do, not {}",
                way_out, audit.technology.ballast);
  }
}

/// The two ways out of a placed mixer may differ by this share, and by rounding to micrometres.
constexpr double most_way_mismatch = 0.005;
constexpr double way_allowance_um = 2;

/// Of pressure, and of time, as micrometres of plain channel.
using Costs = std::array<double, 2>;

/// From a fork of a placed chip to the outside, by one of its channels.
struct WayOut {
  const Channel& channel;
  /// Of a micrometre of that channel, and of the whole way.
  Costs per_um;
  Costs costs;

  /// In micrometres of the channel itself. Both are zero if the way is near enough.
  [[nodiscard]] Costs lack(const Costs& needed) const {
    const auto is_short = [&](std::size_t c) {
      return needed[c] - costs[c] > std::max(most_way_mismatch * needed[c], way_allowance_um);
    };
    if (!is_short(0) && !is_short(1)) return {};
    return {(needed[0] - costs[0]) / per_um[0], (needed[1] - costs[1]) / per_um[1]};
  }
};

/// Returns what both ways cost once they are mended, so that each lack upstream is the whole.
Costs check_fork(Audit& audit, const std::string& mixer, const std::array<WayOut, 2>& ways) {
  const double least = (1 - allowance) * audit.technology.ballast;
  Costs needed = {std::max(ways[0].costs[0], ways[1].costs[0]),
                  std::max(ways[0].costs[1], ways[1].costs[1])};
  const bool lacks_ballast = needed[0] < least - way_allowance_um;
  if (lacks_ballast) needed[0] = audit.technology.ballast;
  double ballasted_time = 0;
  for (const std::size_t side : {0, 1}) {
    const WayOut& way = ways[side];
    const auto [for_pressure, for_time] = way.lack(needed);
    ballasted_time = std::max(ballasted_time, way.costs[1] + for_pressure * way.per_um[1]);
    const double lack = std::max(for_pressure, for_time);
    if (lack == 0) continue;
    if (!lacks_ballast && std::abs(for_pressure - for_time) > allowance * lack + way_allowance_um) {
      audit.fault("balance", way.channel,
                  "is {:.0f} um too short to balance {} in {}; its width or its twin's must change",
                  lack, mixer, for_pressure > for_time ? "pressure" : "time");
      continue;
    }
    audit.fault("balance", way.channel, "is {:.0f} um too short to {} {}", lack,
                lacks_ballast ? "give its ballast to" : "balance", mixer);
    // The other is too long only if it could be shorter.
    const Channel& twin = ways[1 - side].channel;
    const double excess = lack * way.per_um[1] / ways[1 - side].per_um[1];
    if (way.costs[0] >= least && twin.length - shortest_length(audit.chip.track(twin)) >= excess) {
      audit.fault("balance", twin, "is {:.0f} um too long to balance {}, unless {} grows", excess,
                  mixer, way.channel.id);
    }
  }
  return {needed[0], lacks_ballast ? ballasted_time : needed[1]};
}

}  // namespace

void check_planned_balance(Audit& audit) {
  const Netlist& chip = audit.chip;
  const std::optional<Length> mixer_um = mixer_resistance(chip);
  if (!mixer_um) {
    audit.notices.emplace_back(
        "The netlist is not balanced: its lengths only keep time, so a chip that is built to them "
        "would not work. 'mixsynth retime' gives it lengths that balance.");
    return;
  }
  if (!has_network(chip)) return;  // which the rules on lengths and widths report
  const Timing& timing = audit.technology.timing;
  const double mixing_um = Rational(timing.mixer_ms * timing.speed_um_per_ms).get_d();
  const double plain = audit.technology.channel_width;
  const double depth = audit.technology.channel_depth;
  std::map<Length, Costs> by_width;
  std::vector<Costs> ahead(chip.components.size());  // from each one's inlets on
  const auto way_by = [&](const Channel& channel) {
    const Length width = chip.track(channel).width;
    if (!by_width.contains(width)) {
      by_width[width] = {resistance_per_um(width, depth) / resistance_per_um(plain, depth),
                         width / plain};
    }
    const Costs per_um = by_width[width];
    const auto [pressure, time] = ahead[channel.to.component];
    return WayOut{channel,
                  per_um,
                  {pressure + channel.length * per_um[0], time + channel.length * per_um[1]}};
  };
  for (const std::uint32_t c : audit.topology.mixers | std::views::reverse) {
    const auto& at = audit.topology.channel_at[c];
    const auto [pressure, time] = check_fork(
        audit, chip.components[c].id, {way_by(chip.channels[at[2]]), way_by(chip.channels[at[3]])});
    ahead[c] = {pressure + *mixer_um, time + mixing_um};
  }
}

void check_releases(Audit& audit) {
  for (const Component& part : audit.chip.components) {
    if (audit.chip.footprint(part).release_ms >= 0) continue;
    audit.fault("release", part, "releases its droplet before the start");
  }
}

void check_planned_arrivals(Audit& audit) {
  const std::vector<Rational> arrivals = arrival_times(audit.chip, audit.topology);
  for (const std::uint32_t c : audit.topology.mixers) {
    const auto& at = audit.topology.channel_at[c];
    const Rational gap = abs(arrivals[at[0]] - arrivals[at[1]]);
    if (gap > audit.technology.timing.window_ms) report_gap(audit, c, gap);
  }
}

void check_flows(Audit& audit) {
  const Netlist& chip = audit.chip;
  const Flows flows = solve_flows(chip);
  const std::size_t earlier = audit.faults.size();
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    audit.require(std::abs(flows.flow(c) - 1) <= max_imbalance + rounding, "balance",
                  chip.channels[c], "carries {:.2f}% of a pump's flow, which is over {}% off",
                  100 * flows.flow(c), 100 * max_imbalance);
  }
  // Out of balance, every pressure and time is off too, and would only bury the cause.
  if (audit.faults.size() > earlier) return;
  const std::vector<double> arrivals = arrival_times(chip, audit.topology, flows);
  const double window_ms = audit.technology.timing.window_ms.get_d();
  for (const std::uint32_t c : audit.topology.order) {
    if (chip.components[c].kind == Kind::dispenser) check_pump(audit, flows, c);
    if (chip.components[c].kind != Kind::mixer) continue;
    check_mixer(audit, flows, c);
    const auto& at = audit.topology.channel_at[c];
    const double gap = std::abs(arrivals[at[0]] - arrivals[at[1]]);
    if (!(gap <= window_ms + rounding)) report_gap(audit, c, rounded(gap, 3));
  }
}

}  // namespace netlist
