// The answer to a problem.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/analysis.h"
#include "mixgraph/checker.h"
#include "mixgraph/graph.h"
#include "mixgraph/number.h"

namespace mixgraph {

enum class Status : std::uint8_t {
  optimal,     ///< A graph, and a proof that none is better in any cost of the priority list.
  feasible,    ///< A graph.
  impossible,  ///< A proof that there is none.
  undecided,   ///< The budget ran out before either.
  invalid,     ///< The graph that was given does not solve the problem.
};

/// What one of the searches behind an outcome spent and found.
struct SearchStatistics {
  std::string name;
  std::size_t runs = 0;
  /// In units of about ten nanoseconds. Constructions and proofs by argument count none.
  std::int64_t work = 0;
  /// How many of its graphs were the best so far, for the problem or for a part of it.
  std::size_t improvements = 0;
  /// The least first cost of its graphs for the whole problem that keep the limits.
  std::optional<std::int64_t> best;
  /// The outcome's graph is its own.
  bool won = false;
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
  /// In the order in which they first ran.
  std::vector<SearchStatistics> statistics = {};
  /// All that is wrong with the graph of an `invalid` outcome.
  std::vector<Fault> faults = {};
  /// Where uneven splits leave no graph, a relative tolerance that the nearest one holds with some
  /// room. A search at it takes another path, and so may yet fail.
  std::optional<Rational> tolerance_to_try = std::nullopt;
  /// A published method was ended before it had run in full, and so might do better.
  bool out_of_budget = false;

  /// Some graph solves the problem, though `decide` does not give it.
  [[nodiscard]] bool is_solvable() const {
    return status == Status::optimal || status == Status::feasible;
  }
  [[nodiscard]] bool has_graph() const { return is_solvable() && !graph.nodes.empty(); }
};

}  // namespace mixgraph
