// Simulated annealing on the wiring of a graph. It proves nothing.
//
// A move re-derives one droplet from what the rest of the graph can spare, or can be made to spare:
// a mixer may be overdrawn for a while, at a price that rises until the graph is sound again.
// With a tolerance the droplet may change its value too, as far as the targets below it allow.
// Strong on many targets, where most droplets can be made in several ways.
#pragma once

#include <cstdint>
#include <optional>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/grid.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

struct AnnealOptions {
  Prices prices;
  /// A factor on the temperature.
  double heat = 1;
  /// The percentage of moves that are exchanges.
  int exchanges = 0;
  /// The last share of each wave, in which inputs rise to their full price.
  double squeeze = 0.5;
  /// The share of their price that inputs keep when it is loosest.
  double min_tightness = 0;
  /// The start must keep it.
  std::optional<int> max_depth;
  std::uint64_t seed = 0;
};

/// The sound graph of best rank that it comes by. The values of `start` must lie on the grid.
MixingGraph anneal(const MixingGraph& start, const Problem& problem, const Grid& grid,
                   const AnnealOptions& options, Budget budget);

}  // namespace mixgraph
