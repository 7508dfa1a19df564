// The beam searches for dilutions and blends. None proves anything. Each file says how its own
// works.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/grid.h"
#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

inline constexpr std::size_t max_beam_bits = 52;

struct PricedBeam {
  /// Of the shares: enough for every target, and at most `max_beam_bits`.
  std::size_t bits = 0;
  Prices prices;
  std::int64_t cost_to_beat = 0;
  std::size_t max_mixers = 0;
  /// About the work of one step, which sets the width.
  std::size_t work = 0;
  std::uint64_t seed = 0;
};

/// For a few targets of two fluids. A graph that costs less than the one to beat, or an empty one.
MixingGraph serve_backward(const Problem& problem, const PricedBeam& options, Budget& budget);

/// The fluids must be few, the shares of all targets fit in a word, and no target be a pure fluid.
bool can_pour(const Problem& problem, std::size_t bits);

/// The same for a few blends.
MixingGraph mix_by_pouring(const Problem& problem, const PricedBeam& options, Budget& budget);

inline constexpr std::size_t max_spares = 14;

struct ForwardOptions {
  /// For each number of spares at each step. States with few are cheap, so more of them are kept.
  std::size_t work = 0;
  /// At most `max_spares`.
  std::size_t spares = 0;
  std::size_t max_mixers = 0;
  /// Knowing it early keeps out of the beam the states that could only waste more.
  std::size_t waste_to_beat = 0;
  /// No new try at the last goals starts once the budget is down to this.
  std::int64_t reserve = 0;
  std::uint64_t seed = 0;
};

/// Graphs with ever more mixers and ever less waste. The grid has one value to a droplet, and two
/// fluids.
std::vector<MixingGraph> serve_forward(const Problem& problem, const Grid& grid,
                                       const ForwardOptions& options, Budget& budget);

}  // namespace mixgraph
