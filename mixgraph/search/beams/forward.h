// A beam search for many targets of two fluids, which adds one mixer at a time. It proves nothing.
//
// A state is the spare droplets that are available and the targets that are still open; a droplet
// that suits an open target goes there at once. States compete only with those of as many spares,
// so the small states that end with little waste survive. Weak on very dilute targets.
#pragma once

#include <cstddef>
#include <cstdint>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/grid.h"
#include "mixgraph/graph.h"

namespace mixgraph {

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
