// Simulated annealing for large graphs of dilutions and blends. It proves nothing.
//
// A move re-derives one droplet from what the rest of the graph can spare, as in the annealer on a
// grid. But here a move takes time only for the mixers below it, droplets have any precision, and
// the graph can be kept planar. Weakness: it knows no exchange of two ingredients, which exact
// blends of a few targets need.
#pragma once

#include <cstdint>

#include "mixgraph/core/budget.h"
#include "mixgraph/search/plates/plate.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

struct PlateOptions {
  /// A mixer's is about 100.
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
