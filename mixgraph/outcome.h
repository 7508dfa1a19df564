// The answer to a problem.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mixgraph/analysis.h"
#include "mixgraph/graph.h"

namespace mixgraph {

enum class Status : std::uint8_t {
  optimal,     ///< A graph, and a proof that none is better in any cost of the priority list.
  feasible,    ///< A graph.
  impossible,  ///< A proof that there is none.
  undecided,   ///< The budget ran out before either.
};

struct Outcome {
  Status status = Status::undecided;
  /// The graph, which has passed the checker, if `has_graph()`.
  MixingGraph graph;
  Counts counts;
  /// Why there is no graph.
  std::string reason;
  /// No graph has less of the first cost to minimize.
  std::int64_t lower_bound = 0;
  /// What holds only under a cap of the search's own, and the like.
  std::vector<std::string> remarks;

  [[nodiscard]] bool has_graph() const {
    return status == Status::optimal || status == Status::feasible;
  }
};

}  // namespace mixgraph
