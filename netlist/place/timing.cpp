#include "netlist/place/timing.h"

#include <algorithm>
#include <array>
#include <limits>
#include <optional>
#include <utility>

#include "netlist/physics/releases.h"
#include "netlist/place/placer.h"

namespace netlist {
namespace {

/// Steps of the linear program: enough to finish on any chip that could be built, and beyond that
/// in proportion to its arcs.
constexpr std::int64_t least_timing_work = 20'000'000;
constexpr std::int64_t timing_work_per_arc = 100;

/// Times are micrometres travelled. Each mixer has a position, its meeting time, and each channel
/// between mixers has one, its droplet's arrival.
class LengthProgram {
 public:
  LengthProgram(const Netlist& chip, const Topology& topology)
      : position_of_(chip.components.size()) {
    const Timing& timing = chip.technology().timing;
    const Length mixing = Dimensions(chip.technology()).mixing;
    window_ = mixgraph::round_down(timing.window_ms * timing.speed_um_per_ms).get_si();
    for (const std::uint32_t c : topology.mixers) {
      const std::size_t first = feeds_.size();
      for (const std::uint32_t channel : {topology.channel_at[c][0], topology.channel_at[c][1]}) {
        const std::uint32_t source = chip.channels[channel].from.component;
        if (chip.components[source].kind != Kind::mixer) continue;
        feeds_.push_back({channel, gaps_.size(), 0});
        gaps_.push_back({position_of_[source], count_++, mixing + chip.channels[channel].length});
      }
      position_of_[c] = count_++;
      for (std::size_t f = first; f < feeds_.size(); ++f) {
        feeds_[f].mixer = position_of_[c];
        gaps_.push_back({gaps_[feeds_[f].gap].to, position_of_[c], 0, false});
      }
    }
  }

  /// The least added length when each channel's droplet may be early by its entry in `early`.
  [[nodiscard]] std::vector<Length> solve(const std::vector<Length>& early) const {
    std::vector<Length> positions = potentials_for(count_, gaps_, 0);
    std::vector<Separation> gaps = gaps_;
    for (std::size_t f = 0; f < feeds_.size(); ++f) {
      const std::uint32_t arrival = gaps_[feeds_[f].gap].to;
      positions[arrival] = positions[feeds_[f].mixer];
      gaps.push_back({feeds_[f].mixer, arrival, -early[f], false});
    }
    minimize_slack(gaps, positions, least_timing_work + timing_work_per_arc * std::ssize(gaps));
    return positions;
  }

  [[nodiscard]] std::vector<Length> all_early_by(bool window) const {
    return std::vector<Length>(feeds_.size(), window ? window_ : 0);
  }

  /// Of two droplets from mixers, the one that `positions` delays less sets the mixer's time.
  [[nodiscard]] std::vector<Length> later_ones_on_time(const std::vector<Length>& positions) const {
    std::vector<Length> early = all_early_by(true);
    const auto unhindered = [&](std::size_t f) {
      return positions[gaps_[feeds_[f].gap].from] + gaps_[feeds_[f].gap].least;
    };
    for (std::size_t f = 1; f < feeds_.size(); ++f) {
      if (feeds_[f].mixer == feeds_[f - 1].mixer) {
        early[unhindered(f) > unhindered(f - 1) ? f : f - 1] = 0;
      }
    }
    return early;
  }

  [[nodiscard]] Length added(const std::vector<Length>& positions) const {
    Length total = 0;
    for (const Feed& feed : feeds_) total += slack(feed, positions);
    return total;
  }

  /// Lengthens the channels, and returns each component's planned time.
  std::vector<Length> apply(const std::vector<Length>& positions, Netlist& chip) const {
    for (const Feed& feed : feeds_) chip.channels[feed.channel].length += slack(feed, positions);
    std::vector<Length> planned;
    planned.reserve(position_of_.size());
    for (const std::uint32_t at : position_of_) planned.push_back(count_ > 0 ? positions[at] : 0);
    return planned;
  }

 private:
  struct Feed {
    std::uint32_t channel;
    std::size_t gap;
    std::uint32_t mixer;
  };

  [[nodiscard]] Length slack(const Feed& feed, const std::vector<Length>& positions) const {
    const Separation& gap = gaps_[feed.gap];
    return positions[gap.to] - positions[gap.from] - gap.least;
  }

  Length window_ = 0;
  std::uint32_t count_ = 0;
  std::vector<std::uint32_t> position_of_;
  std::vector<Feed> feeds_;
  std::vector<Separation> gaps_;
};

bool droplets_meet(const Netlist& chip, const Topology& topology) {
  const std::vector<Rational> arrivals = arrival_times(chip, topology);
  return std::ranges::all_of(topology.order, [&](std::uint32_t c) {
    const auto& at = topology.channel_at[c];
    return chip.components[c].kind == Kind::mixer
               ? abs(arrivals[at[0]] - arrivals[at[1]]) <= chip.technology().timing.window_ms
               : chip.layout().footprints[c].release_ms >= 0;
  });
}

}  // namespace

void schedule(Netlist& chip, const Topology& topology, const std::vector<Length>& planned,
              const Rational& slack_ms) {
  const Timing& timing = chip.technology().timing;
  const Rational& speed = timing.speed_um_per_ms;
  std::vector<Rational> leaves(chip.components.size());
  for (const std::uint32_t c : topology.mixers) {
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

void lengthen_until_droplets_meet(Netlist& chip) {
  for (Channel& channel : chip.channels) {
    channel.length = std::max(channel.length, shortest_length(chip.track(channel)));
  }
  const Topology topology = topology_of(chip);
  if (droplets_meet(chip, topology)) return;
  const LengthProgram program(chip, topology);
  std::vector<Length> best;
  Length least = std::numeric_limits<Length>::max();
  for (const bool window : {false, true}) {
    const std::vector<Length> guide = program.solve(program.all_early_by(window));
    std::vector<Length> positions = program.solve(program.later_ones_on_time(guide));
    if (program.added(positions) >= least) continue;
    least = program.added(positions);
    best = std::move(positions);
  }
  schedule(chip, topology, program.apply(best, chip), chip.technology().timing.window_ms);
}

}  // namespace netlist
