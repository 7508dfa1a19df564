#include "netlist/place/lengths.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <optional>
#include <ranges>

#include "netlist/model/cells.h"
#include "netlist/model/widths.h"
#include "netlist/physics/releases.h"

namespace netlist {
namespace {

/// Of what a fork's two channels lose. Such errors add up, and then keep within the 0.2% of a
/// routed chip's flows.
constexpr double harmless_mismatch = 0.0004;
/// The share of a way out's time that one micrometre of another width must save.
constexpr double price_of_width = 0.01;
/// A width that another tool drew changes only if that saves this share.
constexpr double price_of_change = 0.25;
/// Far over what a netlist may have, and within a word.
constexpr double longest_um = 1e15;

/// In micrometres of plain channel.
struct Way {
  double time = 0;
  double drop = 0;
};

class Balancer {
 public:
  explicit Balancer(Netlist& chip)
      : chip_(chip),
        tracks_(chip.layout().tracks),
        plain_(chip.technology()),
        link_(link_width(chip)),
        narrowest_(std::max(chip.technology().min_width, link_ - width_reach)),
        widest_(std::min(widest_link(chip.technology()), link_ + width_reach)),
        ballast_(static_cast<double>(chip.technology().ballast)),
        mixer_{mixing_um(chip.technology()), static_cast<double>(mixer_resistance(chip).value())},
        ahead_(chip.components.size()) {}

  std::vector<double> run(const Topology& topology) {
    for (const std::uint32_t mixer : topology.mixers | std::views::reverse) {
      const Way fork = settle({topology.channel_at[mixer][2], topology.channel_at[mixer][3]});
      ahead_[mixer] = {fork.time + mixer_.time, fork.drop + mixer_.drop};
    }
    std::vector<double> times(ahead_.size());
    std::ranges::transform(ahead_, times.begin(), &Way::time);
    return times;
  }

 private:
  using Fork = std::array<std::uint32_t, 2>;
  struct Choice {
    std::array<Length, 2> widths;
    /// From the fork to the outside: the least that lengths and ballast allow, and the least at
    /// which the pressures agree too.
    double least = 0;
    double time = 0;
  };

  Way per_um(Length width) {
    const auto [entry, is_new] = drops_.try_emplace(width);
    if (is_new) entry->second = plain_.drop(width);
    return {static_cast<double>(width) / static_cast<double>(plain_.feed), entry->second};
  }

  [[nodiscard]] Way beyond(std::uint32_t channel) const {
    return ahead_[chip_.channels[channel].to.component];
  }

  /// Its time is infinite if the pressures never agree.
  Choice choice_of(Fork fork, std::array<Length, 2> widths) {
    const std::array unit = {per_um(widths[0]), per_um(widths[1])};
    double least = 0;
    for (std::size_t side = 0; side < 2; ++side) {
      const double length = std::max(static_cast<double>(chip_.channels[fork[side]].length),
                                     (ballast_ - beyond(fork[side]).drop) / unit[side].drop);
      least = std::max(least, beyond(fork[side]).time + length * unit[side].time);
    }
    const auto slope = [&](std::size_t side) { return unit[side].drop / unit[side].time; };
    const auto own = [&](std::size_t side) {
      return (least - beyond(fork[side]).time) * slope(side);
    };
    const double mismatch = beyond(fork[0]).drop + own(0) - beyond(fork[1]).drop - own(1);
    const double allowed = harmless_mismatch * (own(0) + own(1)) + unit[0].drop;
    if (std::abs(mismatch) <= allowed) return {widths, least, least};
    const double gain = slope(0) - slope(1);
    if (gain * mismatch >= 0) return {widths, least, HUGE_VAL};
    return {widths, least, least + (std::abs(mismatch) - allowed / 2) / std::abs(gain)};
  }

  Choice best_choice(Fork fork) {
    Choice best = choice_of(fork, {tracks_[fork[0]].width, tracks_[fork[1]].width});
    if (best.time == best.least) return best;
    const bool is_drawn = best.widths != std::array{link_, link_};
    double lowest = best.time / (is_drawn ? 1 + price_of_change : 1);
    for (Length first = narrowest_; first <= widest_; ++first) {
      for (Length second = narrowest_; second <= widest_; ++second) {
        const Choice choice = choice_of(fork, {first, second});
        const Length off = std::abs(first - link_) + std::abs(second - link_);
        const double cost = choice.time * (1 + price_of_width * static_cast<double>(off));
        if (cost >= lowest) continue;
        lowest = cost;
        best = choice;
      }
    }
    // No widths that are allowed will do. The checks then say how far the pressures are off.
    if (std::isinf(best.time)) best.time = best.least;
    return best;
  }

  Way settle(Fork fork) {
    const Choice choice = best_choice(fork);
    Way way = {choice.time, 0};
    for (std::size_t side = 0; side < 2; ++side) {
      const Way unit = per_um(tracks_[fork[side]].width = choice.widths[side]);
      const Way rest = beyond(fork[side]);
      Length& length = chip_.channels[fork[side]].length;
      length = std::max<Length>(
          length, std::llround(std::min(longest_um, (choice.time - rest.time) / unit.time)));
      way.drop = std::max(way.drop, rest.drop + static_cast<double>(length) * unit.drop);
    }
    return way;
  }

  Netlist& chip_;
  std::vector<Track>& tracks_;
  Widths plain_;
  Length link_;
  Length narrowest_;
  Length widest_;
  double ballast_;
  Way mixer_;
  std::map<Length, double> drops_;
  /// For each component, from its inlets to the outside.
  std::vector<Way> ahead_;
};

}  // namespace

Length own_mixer_resistance(const Technology& technology) {
  return std::max<Length>(1, std::llround(mixing_um(technology)));
}

Length link_width(const Netlist& chip) {
  const Technology& technology = chip.technology();
  const Length resistance = mixer_resistance(chip).value();
  if (resistance == own_mixer_resistance(technology)) return technology.channel_width;
  return std::min(
      widest_link(technology),
      Widths(technology).width_with(mixing_um(technology) / static_cast<double>(resistance)));
}

std::vector<double> balance_lengths(Netlist& chip, const Topology& topology) {
  return Balancer(chip).run(topology);
}

void set_releases(Netlist& chip, const Topology& topology, const std::vector<double>& ahead) {
  const Timing& timing = chip.technology().timing;
  const Rational face = timing.speed_um_per_ms * chip.technology().channel_width;
  const auto speed = [&](const Channel* channel) -> Rational {
    return face / chip.track(*channel).width;
  };
  const auto is_dispensed = [&](const Channel* channel) {
    return chip.components[channel->from.component].kind == Kind::dispenser;
  };
  std::vector<Rational> leaves(chip.components.size());
  const auto arrival = [&](const Channel* channel) -> Rational {
    return leaves[channel->from.component] + channel->length / speed(channel);
  };
  for (const std::uint32_t c : topology.mixers) {
    const std::array inlet = {&chip.channels[topology.channel_at[c][0]],
                              &chip.channels[topology.channel_at[c][1]]};
    std::optional<Rational> latest;
    for (const Channel* channel : inlet) {
      if (!is_dispensed(channel) && (!latest || arrival(channel) > *latest)) {
        latest = arrival(channel);
      }
    }
    const Rational meeting =
        latest ? *latest : Rational(-std::round(ahead[c])) / timing.speed_um_per_ms;
    for (Channel* channel : inlet) {
      if (is_dispensed(channel)) {
        const Rational release =
            (meeting - channel->length / speed(channel)) * release_steps_per_ms;
        leaves[channel->from.component] =
            chip.layout().footprints[channel->from.component].release_ms =
                mixgraph::fraction(mixgraph::round_down(release), release_steps_per_ms);
      } else if (const Rational early = meeting - arrival(channel); early > timing.window_ms) {
        channel->length += mixgraph::round_down(early * speed(channel)).get_si();
      }
    }
    leaves[c] = std::max(arrival(inlet[0]), arrival(inlet[1])) + timing.mixer_ms;
  }
  start_at_zero(chip);
}

}  // namespace netlist
