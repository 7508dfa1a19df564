// The graphs found for one problem, and the rounds of annealing that improve them. Half of the runs
// start afresh, and half from the best graphs so far.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include "mixgraph/core/search.h"
#include "mixgraph/margins/annealing/anneal.h"

namespace mixgraph {

/// A graph that keeps the limits, and is proved to hold.
struct Holding {
  /// With `Problem::tightest`, the tolerance that it holds. It comes before the costs.
  Rational tolerance;
  Rank rank = {};
  MixingGraph graph;

  [[nodiscard]] bool beats(const Holding& other) const {
    return tolerance != other.tolerance ? tolerance < other.tolerance : rank < other.rank;
  }
};

class Population {
 public:
  /// `problem` is the search's or a part of it. The search gets the statistics, but no graph.
  Population(const Problem& problem, Search& search);

  [[nodiscard]] const Holding* best() const { return elite_.empty() ? nullptr : elite_.data(); }
  /// Of the graphs within the limits that do not hold.
  [[nodiscard]] const std::optional<MixingGraph>& nearest() const { return nearest_; }

  /// A graph for the annealer to start from, which may hold as it is.
  void add_start(const MixingGraph& graph);

  /// Anneals until `work` is spent, the job is not worth more, or `is_done`.
  void anneal(std::int64_t work, Effort effort, const std::function<bool()>& is_done);

 private:
  struct Run {
    const MixingGraph* start = nullptr;
    robust::AnnealOptions options;
  };

  [[nodiscard]] Rank rank_of(const MixingGraph& graph) const;
  [[nodiscard]] std::optional<Holding> prove(const MixingGraph& graph) const;
  void admit(Holding holding);
  Run plan_run(bool is_short);
  void run_round(std::size_t count, std::int64_t length, bool is_short);

  const Problem& problem_;
  Search& search_;
  robust::Goals goals_;
  /// The targets whose tolerance is to be the tightest.
  std::vector<std::size_t> tightest_;
  std::vector<MixingGraph> starts_;
  /// Best first.
  std::vector<Holding> elite_;
  std::optional<MixingGraph> nearest_;
  double nearest_penalty_ = std::numeric_limits<double>::infinity();
  std::size_t runs_ = 0;
  /// Since the last start was added. They take the newest first.
  std::size_t fresh_runs_ = 0;
};

}  // namespace mixgraph
