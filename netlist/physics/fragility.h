// How far a balanced chip strays when the one-phase model is a little wrong.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// The standard deviation, in percent, of the scatter that each duct's resistance is given.
inline constexpr int scatter_percent = 1;

/// A figure, and up to three components that it is worst at, the worst first.
struct WeakSpot {
  double value = 0;
  std::vector<std::uint32_t> components;
};

/// A split is off by e when its halves are (1 + e) / 2 and (1 - e) / 2 of the whole.
struct Sensitivity {
  /// The most that one droplet, in any channel, shifts a split; and the mixers.
  WeakSpot droplet_split;
  /// The same among the last forks, whose halves both go to wells. These are what ballast steadies.
  WeakSpot droplet_last_split;
  /// Under scatter, the median over seeded samples of the chip's worst split; and the mixers.
  WeakSpot scatter_split;
  /// Likewise, of the most milliseconds between a mixer's two droplets; and the mixers.
  WeakSpot scatter_arrival_ms;
  /// Likewise, of the furthest that a target moves, as a fraction of its value; and the reservoirs.
  WeakSpot scatter_target;
  /// The most that any pump must give.
  double pressure_pa = 0;
};

struct Fragility {
  Sensitivity as_routed;
  /// If every way out had the technology's `ballast` once more.
  Sensitivity with_double_ballast;
};

/// The chip must be well formed, and have a network. These are estimates in floating
/// point. The work is capped: a large chip gets fewer samples, and the droplet is tried first in
/// the channels nearest to an outlet, where it matters most.
Fragility fragility_of(const Netlist& chip);

}  // namespace netlist
