#include "netlist/physics/plausibility.h"

#include <fmt/core.h>

#include "mixgraph/margins/range.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

// In widths of the channel.
/// A shorter droplet does not fill it, so a fork need not cut it in two.
constexpr double shortest_droplet = 0.5;
/// A longer one is four times the default's, and resists the flow like much of the ballast.
constexpr double longest_droplet = 10;
constexpr long advised_droplet = 2;
/// A droplet's contents turn over once for each few widths that it travels, and must do so several
/// times to mix. The default technology allows 37 widths.
constexpr long shortest_mixing = 5;
constexpr long advised_mixing = 30;
/// A deeper mould is hard to develop, and its cast tears or leans.
constexpr Length deepest_channel = 2;

/// In droplet lengths, from one front to the next. With less, the droplets of two cycles touch.
constexpr double least_period = 1.25;
constexpr long advised_period = 4;

/// Up to this width, in micrometres, moulds are made by lithography and not printed.
constexpr Length widest_lithography = 200;

}  // namespace

// Each value that is advised takes those before it as followed, so that all suit each other.
std::vector<std::string> doubts_about(const Technology& technology) {
  const Length width = technology.channel_width;
  const Rational& speed = technology.timing.speed_um_per_ms;
  if (width <= 0 || technology.channel_depth <= 0 || speed <= 0) return {};
  std::vector<std::string> doubts;
  const auto advised = [](const Rational& value) {
    return mixgraph::rounded_outward(value, 2, true);
  };

  Length depth = technology.channel_depth;
  if (depth > deepest_channel * width) {
    doubts.push_back(
        fmt::format("A channel that is {0} um wide and {1} um deep is hard to mould; a 'depth' of "
                    "{0} would suit it.",
                    width, depth));
    depth = width;
  }
  const Rational nl_per_um = Rational(width * depth) / cubic_um_per_nl;
  Rational length = technology.droplet_nl / nl_per_um;
  if (const bool too_long = length / width > longest_droplet;
      too_long || length / width < shortest_droplet) {
    const Rational volume = advised(advised_droplet * width * nl_per_um);
    doubts.push_back(fmt::format(
        "A droplet of {} nL is {} um long in a channel of {} by {} um, which is far too {}; a "
        "'volume_nl' of {} would be two widths long.",
        decimal_text(technology.droplet_nl), decimal_text(length), width, depth,
        too_long ? "long for its mixers and forks" : "small to fill it and split at a fork",
        mixgraph::plain_text(volume)));
    length = volume / nl_per_um;
  }
  if (!doubts.empty()) {
    doubts.back() +=
        fmt::format(" Or leave your sizes out for 'preset: {}', whose own suit each other.",
                    width <= widest_lithography ? "su8" : "printed");
  }
  if (const Rational travel = technology.timing.mixer_ms * speed;
      travel < shortest_mixing * width) {
    doubts.push_back(
        fmt::format("In a 'time_ms' of {}, a droplet travels only {} um in a channel {} um wide, "
                    "which is too little to mix it; a 'time_ms' of {} would be {} widths.",
                    decimal_text(technology.timing.mixer_ms), decimal_text(travel), width,
                    mixgraph::plain_text(advised(advised_mixing * width / speed)), advised_mixing));
  }
  if (!technology.period_factor && technology.period_ms * speed / length < least_period) {
    doubts.push_back(
        fmt::format("At a 'period_ms' of {}, droplets that take {} ms to dispense run into each "
                    "other; a 'period_ms' of {} would keep them apart.",
                    decimal_text(technology.period_ms), decimal_text(length / speed, 3),
                    mixgraph::plain_text(advised(advised_period * length / speed))));
  }
  return doubts;
}

}  // namespace netlist
