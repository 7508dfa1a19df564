// Goes through every graph that a pool allows, up to a number of mixers.
#pragma once

#include <cstdint>
#include <memory>
#include <optional>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/grid.h"
#include "mixgraph/graph.h"

namespace mixgraph {

/// The most droplets that a pool may have here.
inline constexpr std::size_t max_explored_droplets = 256;

struct Caps {
  std::optional<int> depth;
  std::optional<std::int64_t> reactant;
};

/// The droplets to start from, of which a graph may use some.
struct Start {
  /// Of each fluid.
  std::vector<std::int64_t> droplets;
  std::int64_t max_used = 0;
};

struct Explored {
  std::optional<MixingGraph> graph;
  /// Without a graph: why there might still be one.
  bool needs_work = false;
  bool needs_mixers = false;
  bool needs_bits = false;
  /// A graph was passed over for its crossings. Another wiring of the same mixes might have none.
  bool needs_crossing = false;
};

class Explorer {
 public:
  virtual ~Explorer() = default;

  /// Depth first. What fails is remembered, so it pays to raise `max_mixers` one at a time.
  virtual Explored exhaust(const Start& start, int max_mixers, Budget& budget) = 0;

  /// A beam, for where that is too slow. It proves nothing.
  virtual std::optional<MixingGraph> probe(const Start& start, int max_mixers, std::size_t width,
                                           Budget& budget) = 0;
};

/// The problem and the grid must outlive it.
std::unique_ptr<Explorer> make_explorer(const Problem& problem, const Grid& grid, const Caps& caps);

}  // namespace mixgraph
