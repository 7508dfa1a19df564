// What the searches of one run share: the best graph so far, and what has been proved.
#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/analysis.h"
#include "mixgraph/budget.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// A figure for each cost.
struct Figures {
  std::array<std::int64_t, 5> values = {};

  std::int64_t& operator[](Cost cost) { return values[static_cast<std::size_t>(cost)]; }
  std::int64_t operator[](Cost cost) const { return values[static_cast<std::size_t>(cost)]; }
  void raise(Cost cost, std::int64_t least) { (*this)[cost] = std::max((*this)[cost], least); }
};

/// How far a graph is past the limits and supplies, then its costs by priority. Less is better.
using Rank = std::array<std::int64_t, 6>;

bool has_tolerance(const Problem& problem);

/// All five costs: those to minimize, then those that break ties.
std::array<Cost, 5> priorities(const Problem& problem);

Rank rank_of(const Counts& counts, const std::vector<std::size_t>& dispensed,
             const Problem& problem);

struct Proved {
  /// No graph within the limits has less.
  Figures bounds;
  /// As `Search::settled_costs`, but from exhaustive search alone.
  std::size_t exhausted_costs = 0;
  /// The least first cost of any graph whose droplets have at most so many more bits than the
  /// inputs.
  std::optional<std::pair<std::int64_t, std::size_t>> capped_optimum;
  /// The proof that there is no graph.
  std::optional<std::string> refutation;
};

class Search {
 public:
  Search(const Problem& to_solve, const Control& how)
      : problem(to_solve), control(how), effort(how.effort) {}

  /// Keeps a finished graph if it ranks before the best so far.
  bool offer(MixingGraph graph);

  /// The best graph, which may break a limit.
  [[nodiscard]] bool has_graph() const { return !graph_.nodes.empty(); }
  [[nodiscard]] const MixingGraph& graph() const { return graph_; }
  [[nodiscard]] const Counts& counts() const { return counts_; }
  [[nodiscard]] const Rank& rank() const { return rank_; }

  /// The best graph keeps every limit.
  [[nodiscard]] bool solved() const { return has_graph() && rank_[0] == 0; }
  /// How many costs of `priorities` are known to be least, each given those before it.
  [[nodiscard]] std::size_t settled_costs() const;
  [[nodiscard]] bool optimal() const {
    return solved() && settled_costs() >= problem.minimize.size();
  }
  /// Nothing worth having is left to find, or the search has been stopped.
  [[nodiscard]] bool finished() const;

  void report(std::string_view stage) const;

  /// Runs `pass` at each effort up to the control's, so that more effort is never worse.
  void for_each_effort(const std::function<void()>& pass);

  [[nodiscard]] std::int64_t by_effort(std::int64_t fast, std::int64_t standard,
                                       std::int64_t max) const {
    return std::array{fast, standard, max}[static_cast<std::size_t>(effort)];
  }

  const Problem& problem;
  const Control& control;
  /// Of the current pass.
  Effort effort;
  Proved proved;
  /// What was tried, and what holds only under a cap.
  std::vector<std::string> remarks;
  /// Any graph within the limits will do.
  bool first_will_do = false;

 private:
  MixingGraph graph_;
  Counts counts_;
  Rank rank_ = {};
};

/// Calls `task` with each number under `count`, on the control's threads. Tasks must share nothing
/// that they change, so that the result does not depend on the order in which they run.
void run_tasks(std::size_t count, const Control& control,
               const std::function<void(std::size_t)>& task);

}  // namespace mixgraph
