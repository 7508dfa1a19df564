// A problem in floating point, whose relative precision suits targets that span many decades. It
// only guides a search: a graph that is found on it is replayed exactly before it counts.
#pragma once

#include <array>
#include <cstddef>
#include <optional>
#include <vector>

#include "mixgraph/problem.h"

namespace mixgraph {

inline constexpr std::size_t max_plate_lanes = 16;

/// A droplet has a lane for each fluid's share, but for a fluid whose share follows from the
/// others.
struct Plate {
  std::size_t lanes = 0;
  /// The lane of each fluid.
  std::vector<std::optional<std::size_t>> lane_of;
  /// For each target, rounded inward.
  std::vector<std::vector<double>> low;
  std::vector<std::vector<double>> high;
  /// The least upper end of a window that is above zero.
  double finest = 1;
};

/// For a problem whose targets fix shares. Nothing if it needs too many lanes.
std::optional<Plate> plate_of(const Problem& problem);

template <std::size_t Lanes>
using Shares = std::array<double, Lanes>;

/// The droplets that lie from `low` to `high` in every lane.
template <std::size_t Lanes>
struct Box {
  Shares<Lanes> low = {};
  Shares<Lanes> high = {};

  [[nodiscard]] bool holds(const Shares<Lanes>& droplet) const {
    bool inside = true;
    for (std::size_t i = 0; i < Lanes; ++i) {
      inside &= low[i] <= droplet[i];
      inside &= droplet[i] <= high[i];
    }
    return inside;
  }
};

}  // namespace mixgraph
