#include "netlist/place/schedule.h"

#include <algorithm>
#include <array>
#include <optional>

#include "netlist/physics/arrivals.h"

namespace netlist {

void schedule(Netlist& chip, const Topology& topology, const std::vector<Length>& planned,
              const Rational& slack_ms) {
  const Timing& timing = chip.technology().timing;
  const Rational& speed = timing.speed_um_per_ms;
  std::vector<Rational> leaves(chip.components.size());
  for (const std::uint32_t c : topology.order) {
    if (chip.components[c].kind != Kind::mixer) continue;
    const std::array inlet = {&chip.channels[topology.channel_at[c][0]],
                              &chip.channels[topology.channel_at[c][1]]};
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
      meeting = std::clamp<Rational>(planned[c] / speed, *latest, *latest + slack_ms);
    }
    for (Channel* channel : inlet) {
      if (is_dispensed(channel)) {
        const Rational release = (meeting - channel->length / speed) * release_steps_per_ms;
        leaves[channel->from.component] =
            chip.layout().footprints[channel->from.component].release_ms =
                mixgraph::fraction(mixgraph::round_down(release), release_steps_per_ms);
      } else if (const Rational early = meeting - arrival(channel); early > slack_ms) {
        channel->length += std::min(mixgraph::round_down(early * speed),
                                    mixgraph::round_up((early - slack_ms) * speed))
                               .get_si();
      }
    }
    leaves[c] = std::max(arrival(inlet[0]), arrival(inlet[1])) + timing.mixer_ms;
  }
  start_at_zero(chip);
}

}  // namespace netlist
