#include "mixgraph/perfect/solve.h"

#include <algorithm>

#include "mixgraph/perfect/close_enough.h"
#include "mixgraph/perfect/pool.h"
#include "mixgraph/perfect/safe_pairs.h"
#include "mixgraph/perfect/shrink.h"
#include "mixgraph/reach/exhaust.h"

namespace mixgraph {
namespace {

class PoolSolver {
 public:
  explicit PoolSolver(Search& search)
      : search_(search), target_(search.problem.targets[0]), pool_(pool_of(search.problem)) {
    for (std::uint32_t t = 0; t < search.problem.targets.size(); ++t) {
      delivery_.insert(delivery_.end(), search.problem.targets[t].droplets, t);
    }
  }

  void construct() {
    const bool mixable = !why_unmixable(pool_);
    if (mixable) {
      centred_ = centred(pool_);
      known_ = mix_by_safe_pairs(centred_);
      offer(known_);
    }
    if (target_.is_exact()) return;
    const std::size_t most = mixable ? known_.size() : std::numeric_limits<std::size_t>::max();
    if (auto plan = mix_extremes(pool_, target_.low[0], target_.high[0], most)) {
      offer(std::move(*plan));
    }
  }

  void improve() {
    const std::int64_t work = search_.by_effort(
        60'000 * std::min<std::int64_t>(std::ssize(pool_), 50), 100'000'000, 1'400'000'000);
    const auto size = std::ssize(pool_);
    exhaust(search_, work / 200);
    // A first, quick round gives the second a figure to prune by. Large pools gain little from
    // more.
    if (size < 2000 || search_.effort == Effort::fast) {
      shrink_with(work / 8 + 4000 * size, std::nullopt);
    }
    exhaust(search_, work / 50);
    if (wants_less_depth()) {
      for (int round = 0;
           round < 8 && wants_less_depth() && shrink_with(work / 6 + 4000 * size, next_depth());
           ++round) {
      }
    } else if (search_.effort != Effort::fast) {
      shrink_with(work + 30'000 * size, std::nullopt);
    }
    if (!target_.is_exact() && size <= 24) probe(search_, work / 2);
    if (search_.counts().mixers <= 20 || !search_.solved() || wants_less_depth()) {
      exhaust(search_, work * 3 / 4);
    }
  }

 private:
  bool offer(Plan plan) {
    if (!target_.is_exact()) stop_when_close(plan, pool_, target_.low[0], target_.high[0]);
    return search_.offer(graph_of(plan, search_.problem.supplied_droplets(), delivery_));
  }

  /// Every other cost of a mix is fixed, or goes with the number of mixers.
  [[nodiscard]] bool depth_comes_first() const {
    const std::array<Cost, 5> order = priorities(search_.problem);
    return std::ranges::find(order, Cost::depth) <
           std::min(std::ranges::find(order, Cost::mixers),
                    std::ranges::find(order, Cost::components));
  }

  [[nodiscard]] bool wants_less_depth() const {
    const std::size_t depth = search_.counts().depth;
    return depth > search_.problem.limits.depth.value_or(depth) ||
           (depth_comes_first() &&
            static_cast<std::int64_t>(depth) > search_.proved.bounds[Cost::depth]);
  }

  [[nodiscard]] int next_depth() const {
    const std::size_t depth = search_.counts().depth;
    return static_cast<int>(std::min(depth - 1, search_.problem.limits.depth.value_or(depth)));
  }

  bool shrink_with(std::int64_t work, std::optional<int> most_depth) {
    if (known_.empty() || search_.finished()) return false;
    search_.report("searching by beam");
    const std::size_t limit = search_.problem.limits.mixers.value_or(4 * known_.size()) + 1;
    const std::size_t to_beat =
        most_depth ? std::min(limit, 4 * known_.size()) : fewest_.value_or(known_.size());
    bool better = false;
    for (Plan& plan :
         shrink(centred_, known_, {work, to_beat, most_depth, ++rounds_}, search_.control)) {
      fewest_ = std::min(plan.size(), fewest_.value_or(known_.size()));
      better |= offer(std::move(plan));
    }
    return better;
  }

  Search& search_;
  const Target& target_;
  std::vector<Rational> pool_;
  Delivery delivery_;
  std::vector<Integer> centred_;
  /// The construction's plan, if the pool can be mixed exactly.
  Plan known_;
  std::optional<std::size_t> fewest_;
  std::uint64_t rounds_ = 0;
};

}  // namespace

void solve_by_safe_pairs(Search& search) { PoolSolver(search).construct(); }

void solve_pool(Search& search) {
  PoolSolver solver(search);
  solver.construct();
  search.for_each_effort([&] { solver.improve(); });
}

}  // namespace mixgraph
