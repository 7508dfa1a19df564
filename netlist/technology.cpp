#include "netlist/technology.h"

namespace netlist {
namespace {

/// In channel widths. One droplet resists as about 7.5 widths of channel do, a tenth of this.
constexpr Length default_ballast_widths = 75;
constexpr Length default_port_pitch = 3000;
constexpr Length default_margin = 2000;
/// Of a light mineral oil.
constexpr long default_viscosity_mpa_s = 5;
/// Between the fronts of two cycles' droplets in a plain channel.
constexpr long default_period_droplet_lengths = 4;
constexpr long cubic_um_per_nl = 1'000'000;

template <class Value, class Default>
void fill(Value& value, const Default& fallback) {
  if (value == 0) value = fallback;
}

}  // namespace

Technology with_defaults(Technology technology) {
  Technology& t = technology;
  fill(t.min_width, (t.channel_width + 1) / 2);
  fill(t.ballast, default_ballast_widths * t.channel_width);
  fill(t.port_pitch, default_port_pitch);
  fill(t.via_radius, t.channel_width);
  fill(t.via_length, t.channel_depth);
  fill(t.viscosity_mpa_s, default_viscosity_mpa_s);
  fill(t.margin, default_margin);
  fill(t.layers, 2);
  const Rational pumped = t.timing.speed_um_per_ms * t.channel_width * t.channel_depth;
  if (pumped > 0) {
    const Rational droplet_ms = t.droplet_nl * cubic_um_per_nl / pumped;
    fill(t.period_ms, mixgraph::round_up(default_period_droplet_lengths * droplet_ms));
  }
  return technology;
}

}  // namespace netlist
