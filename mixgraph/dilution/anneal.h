// Simulated annealing on the wiring of a graph. It proves nothing.
//
// A move re-derives one droplet from what the rest of the graph can spare, or can be made to spare:
// a mixer may be overdrawn for a while, at a price that rises until the graph is sound again.
// Strong on many targets, where most droplets can be made in several ways.
#pragma once

#include <cstdint>
#include <optional>

#include "mixgraph/dilution/draft.h"
#include "mixgraph/grid.h"

namespace mixgraph {

struct AnnealOptions {
  Prices prices;
  /// The heat falls from the one to the other, in the units of the prices.
  double hot = 0;
  double cold = 0;
  /// The start must keep it.
  std::optional<int> most_depth;
  std::uint64_t seed = 0;
};

/// The sound graph of best rank that it comes by. The values of `start` must lie on the grid.
MixingGraph anneal(const MixingGraph& start, const Problem& problem, const Grid& grid, const AnnealOptions& options, Budget budget);

}  // namespace mixgraph
