// The sizes and speeds of a fabrication process. Lengths are micrometres.
#pragma once

#include <cstdint>
#include <optional>

#include "mixgraph/number.h"

namespace netlist {

using Length = std::int64_t;
using mixgraph::Rational;

struct Timing {
  Rational speed_um_per_ms;
  /// From the later droplet's arrival until both halves leave.
  Rational mixer_ms;
  /// How far apart a mixer's two droplets may arrive.
  Rational window_ms;
};

struct Technology {
  Length channel_width = 0;
  Length channel_depth = 0;
  Length channel_spacing = 0;
  Length stub = 0;
  Length port_radius = 0;
  Length bends = 0;
  Length bend_length = 0;
  Length bend_spacing = 0;
  Length chip_spacing = 0;
  std::optional<Length> max_width;
  std::optional<Length> max_height;
  Rational droplet_nl;
  /// The most by which one half of a split may exceed its share, as a fraction.
  Rational split_error;
  Timing timing;
};

}  // namespace netlist
