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

using robust::Aim;

/// In the statistics of a search.
inline constexpr std::string_view device_annealing_name = "annealing for the device";

/// A graph that keeps the limits, and is proved to hold at the stated errors.
struct Holding {
  /// It comes before the costs. With `Problem::tightest` it is the tolerance that the graph holds,
  /// and with `Aim::sharpens` its inaccuracy.
  Rational error;
  Rank rank = {};
  MixingGraph graph;
  /// False if the problem has a device, and the graph is not surely likely on it.
  bool is_likely = true;
  /// The annealer's estimate of the share that fails, over the sampled one; 0 if they say little.
  double overestimate = 0;

  [[nodiscard]] bool beats(const Holding& other) const {
    return error != other.error ? error < other.error : rank < other.rank;
  }
};

class Population {
 public:
  /// `problem` is the search's or a part of it. The search gets the statistics, but no graph. On a
  /// device only a likely graph is kept, unless the aim is to sharpen.
  Population(const Problem& problem, Search& search, Aim aim = {});

  /// It holds from now on. The graphs that are kept already stay.
  void aim_for(Aim aim) { aim_ = std::move(aim); }

  [[nodiscard]] const Holding* best() const { return elite_.empty() ? nullptr : elite_.data(); }
  /// Of the graphs within the limits that do not hold.
  [[nodiscard]] const std::optional<MixingGraph>& nearest() const { return nearest_; }

  /// A graph for the annealer to start from. Says whether it holds as it is.
  bool add_start(const MixingGraph& graph);

  /// Anneals until `work` is spent, the job is not worth more, or `is_done`.
  void anneal(std::int64_t work, Effort effort, const std::function<bool()>& is_done);

 private:
  struct Run {
    const MixingGraph* start = nullptr;
    robust::AnnealOptions options;
  };

  [[nodiscard]] Rank rank_of(const MixingGraph& graph) const;
  [[nodiscard]] std::optional<Holding> prove(const MixingGraph& graph) const;
  void sample(Holding& holding) const;
  [[nodiscard]] bool is_kept(const Holding& holding) const {
    return holding.is_likely || aim_.sharpens;
  }
  void admit(Holding holding);
  Run plan_run(bool is_short);
  void run_round(std::size_t count, std::int64_t length, bool is_short);

  const Problem& problem_;
  Search& search_;
  Aim aim_;
  robust::Goals goals_;
  /// Droplets mostly fail together, so their risks may add up to more than the share that fails.
  double overestimate_ = 1.5;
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
