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

/// What a chip is made on. The wafers are round, and their number is the diameter in millimetres.
enum class Substrate : std::uint8_t { slide, double_slide, plate, wafer_100, wafer_150 };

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

  // What a routed chip needs. One that is left zero gets its default from `with_defaults`.

  /// The narrowest channel that the process can make.
  Length min_width = 0;
  /// From every fork, the way out has at least the resistance of this much plain channel.
  Length ballast = 0;
  /// The least distance between the centres of two ports, for the punch.
  Length port_pitch = 0;
  Length via_radius = 0;
  /// A via counts as this much plain channel.
  Length via_length = 0;
  Rational viscosity_mpa_s = 0;
  /// From the start of one cycle to the start of the next.
  Rational period_ms = 0;
  /// The rim of the chip in which nothing lies.
  Length margin = 0;
  /// Flow layers: 1 or 2.
  Length layers = 0;
  std::optional<Substrate> substrate = std::nullopt;
};

/// `technology` with a default for each of the keys of a routed chip that is zero.
Technology with_defaults(Technology technology);

}  // namespace netlist
