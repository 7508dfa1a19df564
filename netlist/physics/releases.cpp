#include "netlist/physics/releases.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <ranges>

#include "netlist/physics/flows.h"

namespace netlist {
namespace {

constexpr int release_places = 3;
constexpr double precision_ms = 0.5 / release_steps_per_ms;
/// Each sweep carries a change down and up the whole chip. A plan that has not settled after this
/// many is taken to have no solution.
constexpr std::size_t max_sweeps = 200;

/// A droplet reaches the joint of `to` this long after the two of `from` have met.
struct Lag {
  std::uint32_t from;
  std::uint32_t to;
  double ms;
};

/// Meeting times at which every droplet has come, and none has waited over `wait_ms`. These are
/// difference constraints, solved by Bellman and Ford's relaxation.
std::optional<std::vector<double>> meeting_times(const std::vector<Lag>& lags,
                                                 std::size_t components, double wait_ms) {
  std::vector<double> times(components);
  for (std::size_t sweep = 0; sweep < max_sweeps; ++sweep) {
    bool has_moved = false;
    const auto delay = [&](double& time, double earliest) {
      if (earliest <= time + precision_ms / 1000) return;
      time = earliest;
      has_moved = true;
    };
    for (const auto& [from, to, ms] : lags) delay(times[to], times[from] + ms);
    for (const auto& [from, to, ms] : lags | std::views::reverse) {
      delay(times[from], times[to] - ms - wait_ms);
    }
    if (!has_moved) return times;
  }
  return std::nullopt;
}

/// The meeting times with the shortest wait, by bisection, and that wait.
std::pair<std::vector<double>, double> plan_meetings(const Netlist& chip, const Topology& topology,
                                                     const Flows& flows) {
  std::vector<Lag> lags;
  double enough = 0;
  for (const std::uint32_t c : topology.mixers) {
    for (const std::uint32_t channel : std::span(topology.channel_at[c]).first(2)) {
      const std::uint32_t from = chip.channels[channel].from.component;
      if (chip.components[from].kind != Kind::mixer) continue;
      lags.push_back(
          {from, c, flows.transit_ms(flows.network.body_of[from]) + flows.transit_ms(channel)});
      enough += lags.back().ms;
    }
  }
  std::vector<double> best(chip.components.size());
  double too_short = -precision_ms;
  // The first try is a wait as long as all lags together, which always has a solution.
  double wait = enough;
  while (enough - too_short > precision_ms) {
    auto times = meeting_times(lags, best.size(), std::max(0.0, wait));
    if (times) best = std::move(*times);
    (times ? enough : too_short) = wait;
    wait = (too_short + enough) / 2;
  }
  return {std::move(best), std::max(0.0, enough)};
}

}  // namespace

std::vector<Rational> arrival_times(const Netlist& chip, const Topology& topology) {
  const Timing& timing = chip.technology().timing;
  std::vector<Rational> arrivals(chip.channels.size());
  // Before lengths were balanced, droplets were taken to have one speed at any width.
  const bool heeds_widths = mixer_resistance(chip).has_value();
  const Length plain = chip.technology().channel_width;
  const auto send = [&](std::uint32_t channel, const Rational& leaves) {
    const Length width = chip.layout().tracks[channel].width;
    arrivals[channel] = chip.channels[channel].length / timing.speed_um_per_ms;
    if (heeds_widths && width != plain) arrivals[channel] *= mixgraph::fraction(width, plain);
    arrivals[channel] += leaves;
  };
  for (Rational leaves; const std::uint32_t c : topology.order) {
    const Component& part = chip.components[c];
    const auto [first, second, out1, out2] = topology.channel_at[c];
    if (part.kind == Kind::dispenser) send(first, chip.footprint(part).release_ms);
    if (part.kind != Kind::mixer) continue;
    leaves = std::max(arrivals[first], arrivals[second]) + timing.mixer_ms;
    for (const std::uint32_t outlet : {out1, out2}) send(outlet, leaves);
  }
  return arrivals;
}

std::vector<double> arrival_times(const Netlist& chip, const Topology& topology,
                                  const Flows& flows) {
  std::vector<double> arrivals(chip.channels.size());
  for (const std::uint32_t c : topology.order) {
    const Component& part = chip.components[c];
    const auto [first, second, out1, out2] = topology.channel_at[c];
    if (part.kind == Kind::dispenser) {
      arrivals[first] = chip.footprint(part).release_ms.get_d() + flows.transit_ms(first);
    }
    if (part.kind != Kind::mixer) continue;
    const double leaves =
        std::max(arrivals[first], arrivals[second]) + flows.transit_ms(flows.network.body_of[c]);
    for (const std::uint32_t outlet : {out1, out2}) {
      arrivals[outlet] = leaves + flows.transit_ms(outlet);
    }
  }
  return arrivals;
}

void start_at_zero(Netlist& chip) {
  std::vector<Footprint>& footprints = chip.layout().footprints;
  const std::vector<std::uint32_t> parts = connected_parts(chip);
  std::vector<std::uint32_t> dispensers;
  std::vector<std::optional<Rational>> start(chip.components.size());
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    if (chip.components[c].kind != Kind::dispenser) continue;
    dispensers.push_back(c);
    std::optional<Rational>& first = start[parts[c]];
    if (!first || footprints[c].release_ms < *first) first = footprints[c].release_ms;
  }
  for (const std::uint32_t c : dispensers) footprints[c].release_ms -= start[parts[c]].value_or(0);
}

double set_pumps(Netlist& chip) {
  const Topology topology = topology_of(chip);
  const Flows flows = solve_flows(chip);
  const auto [planned, planned_wait] = plan_meetings(chip, topology, flows);
  std::vector<double> leaves(chip.components.size());
  double longest_wait = 0;
  Routed& routed = chip.routed();
  for (const std::uint32_t c : topology.order) {
    const Component& part = chip.components[c];
    if (part.kind == Kind::dispenser) {
      routed.pressures_pa[c] = rounded(flows.pressure_leaving(c), 1);
      routed.footprints[c].release_ms = 0;
    }
    if (part.kind != Kind::mixer) continue;
    const std::array feeds = {topology.channel_at[c][0], topology.channel_at[c][1]};
    const auto source = [&](std::uint32_t feed) { return chip.channels[feed].from.component; };
    const auto arrival = [&](std::uint32_t feed) {
      return leaves[source(feed)] + flows.transit_ms(feed);
    };
    double meeting = planned[c];
    for (const std::uint32_t feed : feeds) {
      if (chip.components[source(feed)].kind != Kind::mixer) continue;
      meeting = std::min(meeting, arrival(feed) + planned_wait);
    }
    for (const std::uint32_t feed : feeds) {
      if (chip.components[source(feed)].kind != Kind::dispenser) continue;
      Footprint& dispenser = routed.footprints[source(feed)];
      dispenser.release_ms = rounded(meeting - flows.transit_ms(feed), release_places);
      leaves[source(feed)] = dispenser.release_ms.get_d();
    }
    longest_wait = std::max(longest_wait, std::abs(arrival(feeds[0]) - arrival(feeds[1])));
    leaves[c] =
        std::max(arrival(feeds[0]), arrival(feeds[1])) + flows.transit_ms(flows.network.body_of[c]);
  }
  start_at_zero(chip);
  return longest_wait;
}

}  // namespace netlist
