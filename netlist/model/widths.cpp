#include "netlist/model/widths.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <ranges>

namespace netlist {
namespace {

/// Later terms of the series change a resistance by less than one part in a million.
constexpr int last_harmonic = 41;
/// In plain widths. Beside a wider body, the two arms of a joint would lose their wall.
constexpr double widest_body = 2.5;

/// Of one micrometre of rectangular duct, at unit viscosity.
double duct_resistance(double width, double depth) {
  using std::numbers::pi;
  const double thin = std::min(width, depth);
  const double aspect = std::max(width, depth) / thin;
  double sum = 0;
  for (int n = 1; n <= last_harmonic; n += 2) {
    sum += std::tanh(n * pi * aspect / 2) / std::pow(n * pi, 5);
  }
  return 1 / (std::pow(thin, 4) * (aspect / 12 - 16 * sum));
}

}  // namespace

Length widest_channel(const Technology& technology, int droplets) {
  const double face = droplets * technology.droplet_nl.get_d() * cubic_um_per_nl /
                      static_cast<double>(technology.channel_depth);
  const double most = widest_body * static_cast<double>(technology.channel_width);
  return std::max(droplets * technology.channel_width,
                  static_cast<Length>(std::min(std::sqrt(face), most)));
}

double mixing_um(const Technology& technology) {
  return Rational(technology.timing.mixer_ms * technology.timing.speed_um_per_ms).get_d();
}

Widths::Widths(const Technology& technology, std::optional<Length> link_width)
    : feed(technology.channel_width),
      link(link_width.value_or(feed)),
      depth_(static_cast<double>(technology.channel_depth)),
      link_resistance_(duct_resistance(static_cast<double>(link), depth_)),
      narrowest_(technology.min_width),
      widest_(widest_channel(technology, 1)) {
  const double flow_per_depth = technology.timing.speed_um_per_ms.get_d() * feed;
  milliseconds_ = static_cast<double>(link) / flow_per_depth;
  pascals_ = technology.viscosity_mpa_s.get_d() * flow_per_depth * depth_ * link_resistance_;
  // Skew grows with width, and is negative for a body as narrow as a link.
  const auto bodies = std::views::iota(link, widest_channel(technology, 2) + 1);
  const auto found =
      std::ranges::partition_point(bodies, [&](Length width) { return skew(width, 2) < 0; });
  body = found == bodies.end() ? 0 : *found;
}

Length Widths::width_with(double delay_per_drop) const {
  const auto wider = std::views::iota(std::min(narrowest_, widest_) + 1, widest_ + 1);
  const auto beyond = std::ranges::partition_point(wider, [&](Length width) {
    return static_cast<double>(width) / static_cast<double>(link) <= delay_per_drop * drop(width);
  });
  return beyond == wider.end() ? widest_ : *beyond - 1;
}

double Widths::drop(Length width) const {
  return duct_resistance(static_cast<double>(width), depth_) / link_resistance_;
}

double Widths::skew(Length width, int droplets) const {
  return static_cast<double>(width) / static_cast<double>(droplets * link) - droplets * drop(width);
}

std::optional<Trimmer> Widths::body_trimmer(double length, Length room) const {
  const double excess = skew(body, 2);
  for (Length width = body - 1; width >= narrowest_; --width) {
    const Length needed = std::llround(length * excess / (excess - skew(width, 2)));
    if (needed <= room) return Trimmer{width, needed};
  }
  return std::nullopt;
}

std::optional<Trimmer> Widths::trimmer(double excess, Length room, Length widest) const {
  if (std::abs(excess) < 0.5) return Trimmer{link, 0};
  const Length step = excess > 0 ? -1 : 1;
  for (Length width = link + step; narrowest_ <= width && width <= widest; width += step) {
    const Length needed = std::llround(-excess / skew(width));
    if (needed <= room) return Trimmer{width, needed};
  }
  return std::nullopt;
}

std::optional<Trimmer> Widths::via_trimmer(Length via_length, Length room) const {
  return trimmer(skew(feed) * static_cast<double>(via_length) / 2, room, widest_);
}

}  // namespace netlist
