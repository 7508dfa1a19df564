// When droplets meet: on a placed chip by its planned lengths, and on a routed one by its flows.
#include <fmt/core.h>

#include <cmath>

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

}  // namespace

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
