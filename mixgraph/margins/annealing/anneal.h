// Simulated annealing on the wiring of a graph whose targets must hold though the device errs.
//
// A graph's energy is its price, and a penalty for each reservoir that can leave its tolerance and
// for each limit that it passes. Penalties grow while they last, so that a run ends on a graph that
// holds. On a device, each reservoir also pays for its risk, and more so while the risks add up to
// too much. It proves nothing.
#pragma once

#include <cstdint>
#include <deque>
#include <optional>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/graph.h"
#include "mixgraph/margins/annealing/gauge.h"
#include "mixgraph/problem.h"

namespace mixgraph::robust {

/// What is wanted of a graph beside its problem.
struct Aim {
  /// The targets whose droplets must stay equal, as they are in each start.
  std::vector<std::size_t> replicated;
  std::optional<std::size_t> most_components = std::nullopt;
  /// A run goes no deeper than this, or than its start. Depth is free to the annealer, but it makes
  /// a chip long.
  std::size_t roomy_depth = UINT32_MAX;
  /// The graph is to be as accurate on the device as it can be. Otherwise it is to cost least.
  bool sharpens = false;
  /// If not empty, the share of its tolerance that each target may use when there are no errors.
  std::vector<double> rounding_shares = {};
};

/// What sharpening lowers: mostly the share of devices that fail, and where that is slight or the
/// same, the mean blur.
inline double inaccuracy(double risk, double mean_blur) { return risk + mean_blur / 100; }

struct AnnealOptions {
  /// The first temperature, in units in which a mixer costs about 1.
  double heat = 1;
  /// The first price of a unit of penalty.
  double strictness = 8;
  /// Whenever a graph holds, look for a shallower one, down to this depth.
  std::size_t least_depth = SIZE_MAX;
  std::uint64_t seed = 0;
  /// On a device, the most that the reservoirs' risks may add up to.
  double allowed_risk = 0;
};

struct Annealed {
  /// The last few graphs that were the best so far and seemed to hold, best first.
  std::deque<MixingGraph> records;
  /// If there is none, the graph within the limits that came nearest, if any.
  std::optional<MixingGraph> nearest;
  double nearest_penalty = 0;
};

/// Under `Limits::planar`, `start` must be planar. It may break the other limits.
Annealed anneal(const MixingGraph& start, const Problem& problem, const Goals& goals,
                const Aim& aim, const AnnealOptions& options, Budget budget);

}  // namespace mixgraph::robust
