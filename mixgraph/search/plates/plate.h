// Simulated annealing for large graphs of dilutions and blends. It proves nothing.
//
// A move re-derives one droplet from what the rest of the graph can spare, as in the annealer on a
// grid. But here a move takes time only for the mixers below it, droplets have any precision, and
// the graph can be kept planar. Weakness: it knows no exchange of two ingredients, which exact
// blends of a few targets need.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/problem.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

inline constexpr std::size_t max_plate_lanes = 16;

/// A problem in floating point, whose relative precision suits targets that span many decades. It
/// only guides a search: a graph that is found on it is replayed exactly before it counts.
///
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

struct PlateOptions {
  Prices prices;
  /// The temperature at the start and at the end, in the units of the prices.
  double hot = 0;
  double cold = 0;
  /// What an input costs until the last part of the wave. Under zero, it gives the graph more
  /// spares.
  double loose_price = 0;
  /// Of a search for a new feed.
  int steps = 0;
  /// The start must keep it.
  int max_depth = 0;
  std::uint64_t seed = 0;
};

/// One wave, which starts loose and then squeezes out overdrafts and waste. Gives the graph of best
/// rank that it comes by, which is planar if the problem asks for that and `start` is.
MixingGraph anneal_plate(const MixingGraph& start, const Problem& problem, const Plate& plate,
                         const PlateOptions& options, Budget budget);

}  // namespace mixgraph
