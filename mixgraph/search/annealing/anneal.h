// Simulated annealing on the wiring of a graph. It proves nothing.
//
// A move re-derives one droplet from what the rest of the graph can spare, or can be made to spare:
// a mixer may be overdrawn for a while, at a price that rises until the graph is sound again. With
// a tolerance the droplet may change its value too, as far as the targets below it allow. A move
// takes time only for the mixers below it. Strong on many targets, where most droplets can be made
// in several ways.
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

inline constexpr std::size_t max_annealed_lanes = 32;

/// A problem in floating point, whose relative precision suits targets that span many decades. It
/// only guides a search: a graph that is found on it is replayed exactly before it counts.
///
/// A droplet has one lane for a concentration. In a blend it has one for each fluid's share, but
/// for a fluid whose share follows from the others. Every lane runs from 0 to 1.
struct RoughProblem {
  std::size_t lanes = 0;
  std::vector<std::vector<double>> fluids;
  /// For each target, rounded inward.
  std::vector<std::vector<double>> low;
  std::vector<std::vector<double>> high;
  /// The least upper end of a window that is above zero.
  double finest = 1;
};

/// Nothing if it needs too many lanes, or a double cannot hold a target.
std::optional<RoughProblem> rough_problem_of(const Problem& problem);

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

struct AnnealOptions {
  Prices prices;
  /// The temperature at the start and at the end, in the units of the prices.
  double hot = 0;
  double cold = 0;
  /// What an input costs until the last part of the wave. Under zero, it gives the graph more
  /// spares.
  double loose_price = 0;
  /// Of a search for a new feed. Some moves get two, four or eight times as many.
  int steps = 0;
  /// The percentage of moves that are exchanges.
  int exchanges = 0;
  /// No move leaves a longer path through what it changes.
  int max_depth = 0;
  std::uint64_t seed = 0;
};

/// One wave, which starts loose and then squeezes out overdrafts and waste. Gives the graph of best
/// rank that it comes by, which is planar if the problem asks for that and `start` is.
MixingGraph anneal(const MixingGraph& start, const Problem& problem, const RoughProblem& rough,
                   const AnnealOptions& options, Budget budget);

}  // namespace mixgraph
