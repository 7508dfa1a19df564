#include "netlist/timing.h"

#include <algorithm>
#include <array>
#include <optional>

#include "netlist/layout/islands.h"

namespace netlist {
namespace {

constexpr int steps_per_ms = 1000;

void start_at_zero(Netlist& chip) {
  Islands islands(chip.components.size());
  for (const Channel& channel : chip.channels) {
    islands.join(channel.from.component, channel.to.component);
  }
  std::vector<std::uint32_t> dispensers;
  std::vector<std::optional<Rational>> start(chip.components.size());
  for (std::uint32_t c = 0; c < chip.components.size(); ++c) {
    if (chip.components[c].kind != Kind::dispenser) continue;
    dispensers.push_back(c);
    std::optional<Rational>& first = start[islands.of(c)];
    if (!first || chip.components[c].release_ms < *first) first = chip.components[c].release_ms;
  }
  for (const std::uint32_t c : dispensers) {
    chip.components[c].release_ms -= start[islands.of(c)].value_or(0);
  }
}

}  // namespace

std::vector<Rational> arrival_times(const Netlist& chip, const Wiring& wiring) {
  const Timing& timing = chip.technology.timing;
  std::vector<Rational> arrivals(chip.channels.size());
  Rational leaves;
  for (const std::uint32_t c : wiring.order) {
    const Component& part = chip.components[c];
    const auto& at = wiring.channel_at[c];
    if (part.kind == Kind::mixer) {
      leaves = std::max(arrivals[at[0]], arrivals[at[1]]) + timing.mixer_ms;
    } else {
      leaves = part.release_ms;
    }
    for (std::size_t port = inlets(part.kind); port < port_names(part.kind).size(); ++port) {
      arrivals[at[port]] = chip.channels[at[port]].length / timing.speed_um_per_ms;
      arrivals[at[port]] += leaves;
    }
  }
  return arrivals;
}

Rational run_time_ms(const Netlist& chip) {
  const std::vector<Rational> arrivals = arrival_times(chip, wiring_of(chip));
  return arrivals.empty() ? Rational() : *std::ranges::max_element(arrivals);
}

bool can_meet_window(const Timing& timing) {
  const Rational micrometre_ms = 1 / timing.speed_um_per_ms;
  const auto is_whole = [](const Rational& value) { return value.get_den() == 1; };
  return timing.window_ms >= micrometre_ms + Rational(1, steps_per_ms) ||
         (is_whole(timing.mixer_ms / micrometre_ms) && is_whole(micrometre_ms * steps_per_ms));
}

void schedule(Netlist& chip, const Wiring& wiring, const std::vector<Length>& planned,
              const Rational& leeway_ms) {
  const Timing& timing = chip.technology.timing;
  const Rational& speed = timing.speed_um_per_ms;
  std::vector<Rational> leaves(chip.components.size());
  for (const std::uint32_t c : wiring.order) {
    if (chip.components[c].kind != Kind::mixer) continue;
    const std::array inlet = {&chip.channels[wiring.channel_at[c][0]],
                              &chip.channels[wiring.channel_at[c][1]]};
    const auto arrival = [&](const Channel* channel) -> Rational {
      return leaves[channel->from.component] + channel->length / speed;
    };
    const auto is_dispensed = [&](const Channel* channel) {
      return chip.components[channel->from.component].kind == Kind::dispenser;
    };
    std::optional<Rational> latest;
    for (const Channel* channel : inlet) {
      if (!is_dispensed(channel) && (!latest || arrival(channel) > *latest)) {
        latest = arrival(channel);
      }
    }
    Rational meeting = latest.value_or(planned[c] / speed);
    if (latest && std::ranges::any_of(inlet, is_dispensed)) {
      // A dispenser may hold the mixer back, as far as the other droplet can wait.
      meeting = std::clamp<Rational>(planned[c] / speed, *latest, *latest + leeway_ms);
    }
    for (Channel* channel : inlet) {
      if (is_dispensed(channel)) {
        const Rational release = (meeting - channel->length / speed) * steps_per_ms;
        leaves[channel->from.component] = chip.components[channel->from.component].release_ms =
            mixgraph::fraction(mixgraph::round_down(release), steps_per_ms);
      } else if (const Rational early = meeting - arrival(channel); early > leeway_ms) {
        channel->length += std::min(mixgraph::round_down(early * speed),
                                    mixgraph::round_up((early - leeway_ms) * speed))
                               .get_si();
      }
    }
    leaves[c] = std::max(arrival(inlet[0]), arrival(inlet[1])) + timing.mixer_ms;
  }
  start_at_zero(chip);
}

}  // namespace netlist
