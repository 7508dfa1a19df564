// Whether a chip is balanced and its droplets meet: a placed one by its planned lengths, and a
// routed one by its flows.
#include <fmt/core.h>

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

void report_gap(const Subject& subject, const Component& mixer, const Rational& gap_ms,
                Findings& findings) {
  findings.fault(
      "arrival", mixer,
      fmt::format("gets its droplets {} ms apart, and the window is {} ms", decimal_text(gap_ms),
                  decimal_text(subject.technology.timing.window_ms)));
}

/// False if a channel is out of balance.
bool check_balance(const Netlist& chip, const Flows& flows, Findings& findings) {
  bool is_balanced = true;
  for (std::size_t c = 0; c < chip.channels.size(); ++c) {
    if (std::abs(flows.flow(c) - 1) <= max_imbalance + rounding) continue;
    is_balanced = false;
    findings.fault("balance", chip.channels[c],
                   fmt::format("carries {:.2f}% of a pump's flow, which is over {}% off",
                               100 * flows.flow(c), 100 * max_imbalance));
  }
  return is_balanced;
}

void check_pump(const Component& dispenser, double stated, double needed, Findings& findings) {
  const double allowed = std::max(allowance * std::max(stated, needed), pressure_allowance_pa);
  if (std::abs(stated - needed) <= allowed) return;
  findings.fault("pressure", dispenser,
                 fmt::format("states {:.1f} Pa, but its pump must give {:.1f}", stated, needed));
}

void check_mixer(const Subject& subject, const Flows& flows, std::uint32_t c, Findings& findings) {
  const Component& mixer = subject.chip.components[c];
  const Rational& time_ms = subject.technology.timing.mixer_ms;
  const double mixing_ms = flows.transit_ms(flows.network.body_of[c]);
  if (mixing_ms < (1 - allowance) * time_ms.get_d() - rounding) {
    findings.fault("mixing", mixer,
                   fmt::format("mixes for {:.0f} ms, not {}", mixing_ms, decimal_text(time_ms)));
  }
  const double way_out = flows.pressure_leaving(c) / flows.network.plain_resistance;
  if (way_out < (1 - allowance) * static_cast<double>(subject.technology.ballast) - rounding) {
    findings.fault("ballast", mixer,
                   fmt::format("has a way out that resists as {:.0f} um of channel do, not {}",
                               way_out, subject.technology.ballast));
  }
}

/// The two ways out of a placed mixer may differ by this share, and by rounding to micrometres.
constexpr double most_way_mismatch = 0.005;
constexpr double way_allowance_um = 2;

/// Adds up each way from a fork to the outside, as micrometres of plain channel.
class Ways {
 public:
  Ways(const Subject& subject, Findings& findings)
      : chip_(subject.chip),
        technology_(subject.technology),
        findings_(findings),
        mixer_{static_cast<double>(mixer_resistance(chip_).value()),
               Rational(technology_.timing.mixer_ms * technology_.timing.speed_um_per_ms).get_d()},
        ahead_(chip_.components.size()) {}

  void check_fork(std::uint32_t mixer, const std::array<const Channel*, 2>& outlets) {
    const std::array ways = {way_of(*outlets[0]), way_of(*outlets[1])};
    const auto ballast = static_cast<double>(technology_.ballast);
    const Costs longest = {std::max(ways[0][0], ways[1][0]), std::max(ways[0][1], ways[1][1])};
    const bool lacks_ballast = longest[0] < (1 - allowance) * ballast - way_allowance_um;
    Costs needed = longest;
    if (lacks_ballast) needed[0] = ballast;
    const std::array lacks = {lack_of(*outlets[0], ways[0], needed),
                              lack_of(*outlets[1], ways[1], needed)};
    for (std::size_t side = 0; side < 2; ++side) {
      const Channel& channel = *outlets[side];
      const auto [for_pressure, for_time] = lacks[side];
      const double lack = std::max(for_pressure, for_time);
      if (lack == 0) continue;
      const std::string& id = chip_.components[mixer].id;
      const bool is_skewed =
          !lacks_ballast && std::abs(for_pressure - for_time) > allowance * lack + way_allowance_um;
      findings_.fault(
          "balance", channel,
          fmt::format("is {:.0f} um too short {}{}", lack,
                      lacks_ballast ? "to give its ballast to " + id : "to balance " + id,
                      !is_skewed ? ""
                      : for_pressure > for_time
                          ? " in pressure; its width or its twin's must change"
                          : " in time; its width or its twin's must change"));
      // The other is too long only if it could be shorter.
      const Channel& twin = *outlets[1 - side];
      const double excess = lack * per_um(channel)[1] / per_um(twin)[1];
      if (is_skewed || ways[side][0] < (1 - allowance) * ballast ||
          static_cast<double>(twin.length - shortest_length(chip_.track(twin))) < excess) {
        continue;
      }
      findings_.fault("balance", twin,
                      fmt::format("is {:.0f} um too long to balance {}, unless {} grows", excess,
                                  id, channel.id));
    }
    // As it will be once the ballast is there, so that each lack is the whole.
    if (lacks_ballast) {
      needed[1] = std::max(ways[0][1] + lacks[0][0] * per_um(*outlets[0])[1],
                           ways[1][1] + lacks[1][0] * per_um(*outlets[1])[1]);
    }
    ahead_[mixer] = {needed[0] + mixer_[0], needed[1] + mixer_[1]};
  }

 private:
  /// Of pressure, and of time.
  using Costs = std::array<double, 2>;

  Costs per_um(const Channel& channel) {
    const auto width = static_cast<double>(chip_.track(channel).width);
    const auto plain = static_cast<double>(technology_.channel_width);
    const auto depth = static_cast<double>(technology_.channel_depth);
    const auto [entry, is_new] = resistances_.try_emplace(chip_.track(channel).width);
    if (is_new) entry->second = resistance_per_um(width, depth) / resistance_per_um(plain, depth);
    return {entry->second, width / plain};
  }

  Costs way_of(const Channel& channel) {
    const Costs& rest = ahead_[channel.to.component];
    const auto length = static_cast<double>(channel.length);
    return {rest[0] + length * per_um(channel)[0], rest[1] + length * per_um(channel)[1]};
  }

  /// In micrometres of the channel itself. Both are zero if the way is near enough.
  Costs lack_of(const Channel& channel, const Costs& way, const Costs& needed) {
    const auto is_short = [&](std::size_t cost) {
      return needed[cost] - way[cost] >
             std::max(most_way_mismatch * needed[cost], way_allowance_um);
    };
    if (!is_short(0) && !is_short(1)) return {};
    return {(needed[0] - way[0]) / per_um(channel)[0], (needed[1] - way[1]) / per_um(channel)[1]};
  }

  const Netlist& chip_;
  const Technology& technology_;
  Findings& findings_;
  Costs mixer_;
  std::map<Length, double> resistances_;
  /// For each component, from its inlets on.
  std::vector<Costs> ahead_;
};

}  // namespace

void check_planned_balance(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  if (!mixer_resistance(chip)) {
    return findings.notice(
        "The netlist is not balanced: its lengths only keep time, so a chip that is built to them "
        "would not work. 'mixsynth retime' gives it lengths that balance.");
  }
  if (!has_network(chip)) return;  // which the rules on lengths and widths report
  Ways ways(subject, findings);
  for (const std::uint32_t mixer : subject.topology.mixers | std::views::reverse) {
    const auto& at = subject.topology.channel_at[mixer];
    ways.check_fork(mixer, {&chip.channels[at[2]], &chip.channels[at[3]]});
  }
}

void check_releases(const Subject& subject, Findings& findings) {
  for (const Component& part : subject.chip.components) {
    if (subject.chip.footprint(part).release_ms >= 0) continue;
    findings.fault("release", part, "releases its droplet before the start");
  }
}

void check_planned_arrivals(const Subject& subject, Findings& findings) {
  const std::vector<Rational> arrivals = arrival_times(subject.chip, subject.topology);
  for (const std::uint32_t c : subject.topology.mixers) {
    const Component& part = subject.chip.components[c];
    const auto& at = subject.topology.channel_at[c];
    const Rational gap = abs(arrivals[at[0]] - arrivals[at[1]]);
    if (gap > subject.technology.timing.window_ms) report_gap(subject, part, gap, findings);
  }
}

void check_flows(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  const Flows flows = solve_flows(chip);
  // Out of balance, every pressure and time is off too, and would only bury the cause.
  if (!check_balance(chip, flows, findings)) return;
  const std::vector<double> arrivals = arrival_times(chip, subject.topology, flows);
  const double window_ms = subject.technology.timing.window_ms.get_d();
  for (const std::uint32_t c : subject.topology.order) {
    const Component& part = chip.components[c];
    if (part.kind == Kind::dispenser) {
      check_pump(part, chip.routed().pressures_pa[c].get_d(), flows.pressure_leaving(c), findings);
    }
    if (part.kind != Kind::mixer) continue;
    check_mixer(subject, flows, c, findings);
    const auto& at = subject.topology.channel_at[c];
    const double gap = std::abs(arrivals[at[0]] - arrivals[at[1]]);
    if (!(gap <= window_ms + rounding)) report_gap(subject, part, rounded(gap, 3), findings);
  }
}

}  // namespace netlist
