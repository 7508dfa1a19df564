// What the searches of one run share: the best graph so far, and what has been proved.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/costs.h"
#include "mixgraph/core/traits.h"
#include "mixgraph/outcome.h"
#include "mixgraph/problem.h"

namespace mixgraph {

struct Proved {
  /// No graph within the limits has less.
  CostVector bounds;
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
  Search(const Problem& to_solve, Control how) : problem(to_solve), control(std::move(how)) {}

  /// For a part or a variant of the problem of `outer`, with as much work to spend, and at most
  /// this effort.
  Search(const Problem& to_solve, const Search& outer, Effort most = Effort::max);

  /// Keeps a finished graph if it ranks before the best so far.
  bool offer(MixingGraph graph);

  /// The best graph, which may break a limit.
  [[nodiscard]] bool has_graph() const { return !graph().nodes.empty(); }
  [[nodiscard]] const MixingGraph& graph() const { return best_.graph; }
  [[nodiscard]] const Counts& counts() const { return best_.counts; }
  [[nodiscard]] const Rank& rank() const { return best_.rank; }

  /// No graph is shallower. The searches take it for the bits that the targets need.
  [[nodiscard]] std::size_t least_depth() const {
    return static_cast<std::size_t>(proved.bounds[Cost::depth]);
  }

  /// The best graph keeps every limit.
  [[nodiscard]] bool solved() const { return has_graph() && rank()[0] == 0; }
  /// How many costs of `priorities` are known to be least, each given those before it.
  [[nodiscard]] std::size_t settled_costs() const;
  [[nodiscard]] bool optimal() const {
    return solved() && settled_costs() >= problem.minimize.size();
  }
  /// Nothing worth having is left to find, or the search has been stopped.
  [[nodiscard]] bool finished() const;

  /// Names the search that runs next. The graphs offered and the work done from now on are put down
  /// to it, and the control hears of it.
  void begin(std::string_view name);
  /// A budget whose spending goes into the statistics. Any thread may take one.
  [[nodiscard]] Budget budget(std::int64_t work) const { return {work, control, &spent_}; }
  /// Takes over the statistics of a search of some part or variant of the problem. The next graph
  /// offered is put down to whatever won there.
  void absorb(const Search& inner);
  [[nodiscard]] std::vector<SearchStatistics> statistics() const;

  /// Runs `pass` at each effort up to the control's, so that more effort is never worse.
  void for_each_effort(const std::function<void()>& pass);

  /// The `work_percent` of a search that gets so many percent of this one's work.
  [[nodiscard]] std::int64_t share_of_work(std::int64_t percent) const {
    return std::max<std::int64_t>(1, work_percent * percent / 100);
  }

  const Problem& problem;
  const Traits traits = traits_of(problem);
  const Control control;
  /// Of the current pass.
  Effort effort = control.effort;
  Proved proved;
  /// What was tried, and what holds only under a cap.
  std::vector<std::string> remarks;
  /// Any graph within the limits will do.
  bool first_will_do = false;
  /// Of the work that a problem of its own would get, where it is one of many parts.
  std::int64_t work_percent = 100;
  /// It is one step toward a job's graph, so it leaves out what is there for a whole job's sake.
  bool is_piece = false;
  /// As `Outcome` has them.
  std::optional<Rational> tolerance_to_try;
  bool out_of_budget = false;

 private:
  /// Ends the running search's account, and opens that of `name`.
  void switch_to(std::string_view name);

  std::vector<SearchStatistics> statistics_;
  /// Indices into `statistics_`.
  std::optional<std::size_t> running_;
  std::optional<std::size_t> winner_;
  /// By the running search, and not yet in `statistics_`.
  mutable std::atomic<std::int64_t> spent_ = 0;
  Ranked best_;
};

}  // namespace mixgraph
