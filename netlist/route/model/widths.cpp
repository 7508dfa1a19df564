#include "netlist/route/model/widths.h"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace netlist::routing {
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

std::optional<Widths> Widths::with_link(const Technology& technology, Length link) {
  Widths widths;
  widths.feed = technology.channel_width;
  widths.link = link;
  widths.narrowest_ = technology.min_width;
  widths.widest_ = widest_channel(technology, 1);
  widths.depth_ = static_cast<double>(technology.channel_depth);
  widths.link_resistance_ = duct_resistance(static_cast<double>(link), widths.depth_);
  const double flow_per_depth = technology.timing.speed_um_per_ms.get_d() * widths.feed;
  widths.milliseconds_ = static_cast<double>(link) / flow_per_depth;
  widths.pascals_ =
      technology.viscosity_mpa_s.get_d() * flow_per_depth * widths.depth_ * widths.link_resistance_;
  // Skew grows with width, and is negative for a body as narrow as a link.
  Length narrow = link;
  widths.body = widest_channel(technology, 2);
  if (widths.skew(widths.body, 2) < 0) return std::nullopt;
  while (narrow + 1 < widths.body) {
    const Length middle = (narrow + widths.body) / 2;
    (widths.skew(middle, 2) < 0 ? narrow : widths.body) = middle;
  }
  return widths;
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

std::optional<Trimmer> Widths::via_trimmer(Length via_length, Length room) const {
  if (link == feed) return Trimmer{link, 0};
  const double lack = -skew(feed, 1) * static_cast<double>(via_length) / 2;
  for (Length width = link + 1; width <= widest_; ++width) {
    const Length needed = std::llround(lack / skew(width, 1));
    if (needed <= room) return Trimmer{width, needed};
  }
  return std::nullopt;
}

}  // namespace netlist::routing
