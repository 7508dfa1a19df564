// The job `mix`, and any `reach` whose targets are the whole pool at its mean.
#include <algorithm>

#include "mixgraph/construct/construct.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/exact/exhaust.h"
#include "mixgraph/portfolio/portfolio.h"
#include "mixgraph/portfolio/settings.h"
#include "mixgraph/search/pools/pools.h"

namespace mixgraph {
namespace {

/// The least effort goes by the droplets, up to so many.
constexpr std::int64_t fast_pool_droplets = 50;
/// A pool of more gains little from a quick round before the long one.
constexpr std::int64_t large_pool = 2000;
/// The work for each droplet that takes a pool down to the beam's size: hastily, and with care.
constexpr std::int64_t hasty_strip_work = 4000;
constexpr std::int64_t strip_work = 30'000;
/// Past these, the beam over pools is too narrow to win, and exhaustive search never ends.
constexpr std::int64_t max_probed_droplets = 24;
constexpr std::size_t max_exhausted_mixers = 20;

class PoolSolver {
 public:
  explicit PoolSolver(Search& search)
      : search_(search), target_(search.problem.targets[0]), pool_(pool_of(search.problem)) {
    for (std::uint32_t t = 0; t < search.problem.targets.size(); ++t) {
      delivery_.insert(delivery_.end(), search.problem.targets[t].droplets, t);
    }
  }

  void construct() {
    add_model(pool_);
    if (target_.is_exact()) return;
    const std::size_t most =
        models_.empty() ? std::numeric_limits<std::size_t>::max() : models_[0].known.size();
    if (auto plan = mix_extremes(pool_, target_.low[0], target_.high[0], most)) {
      offer(std::move(*plan));
    }
  }

  /// The other constructions pay no heed to crossings.
  void construct_planar() {
    constexpr std::size_t max_ring = 512;
    constexpr std::size_t max_mixers_each = 64;
    if (!search_.problem.limits.planar || pool_.size() > max_ring) return;
    search_.begin("mixing neighbours");
    if (auto plan = mix_neighbours(pool_, target_.low[0], target_.high[0],
                                   max_mixers_each * pool_.size())) {
      offer(std::move(*plan));
    }
  }

  /// A tolerance lets a pool of fewer bits stand for this one.
  void round_off() {
    if (target_.is_exact() || search_.finished()) return;
    const Rational mean = pool_mean(search_.problem);
    const Rational room = std::min<Rational>(mean - target_.low[0], target_.high[0] - mean);
    if (room == 0) return;
    // The coarser step now and then leaves a droplet outside, but often saves more than that costs.
    for (const int times : {2, 3}) add_model(rounded_about_mean(pool_, mean, room * times));
  }

  void improve() {
    const auto size = std::ssize(pool_);
    std::int64_t work = settings::pool_work.at(search_.effort);
    if (search_.effort == Effort::fast) {
      work = work * std::min(size, fast_pool_droplets) / fast_pool_droplets;
    }
    exhaust(search_, work / 200);
    // A first, quick round gives the second a figure to prune by.
    if (size < large_pool || search_.effort == Effort::fast) {
      shrink_with(work / 8 + hasty_strip_work * size, std::nullopt);
    }
    exhaust(search_, work / 50);
    if (wants_less_depth()) {
      for (int round = 0; round < 8 && wants_less_depth() &&
                          shrink_with(work / 6 + hasty_strip_work * size, next_depth());
           ++round) {
      }
    } else if (search_.effort != Effort::fast) {
      shrink_with(work + strip_work * size, std::nullopt);
    }
    relate();
    if (!target_.is_exact() && size <= max_probed_droplets) probe(search_, work / 2);
    if (search_.counts().mixers <= max_exhausted_mixers || !search_.solved() ||
        wants_less_depth()) {
      exhaust(search_, work * 3 / 4);
    }
  }

 private:
  /// A pool that can be mixed exactly, by plans that will do for the job's own.
  struct Model {
    std::vector<Integer> centred;
    /// The construction's plan.
    Plan known;
    std::size_t fewest = known.size();
  };

  void add_model(const std::vector<Rational>& pool) {
    if (why_unmixable(pool)) return;
    std::vector<Integer> values = centred(pool);
    Plan known = mix_by_safe_pairs(values);
    offer(known);
    if (!known.empty()) models_.push_back({std::move(values), std::move(known)});
  }

  bool offer(Plan plan) {
    if (!target_.is_exact()) {
      plan = fit_to_range(std::move(plan), pool_, target_.low[0], target_.high[0]);
    }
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
           (depth_comes_first() && depth > search_.least_depth());
  }

  [[nodiscard]] int next_depth() const {
    const std::size_t depth = search_.counts().depth;
    return static_cast<int>(std::min(depth - 1, search_.problem.limits.depth.value_or(depth)));
  }

  /// It leaves each model's `fewest` alone, since the beam finds little when it must beat a lucky
  /// plan.
  void relate() {
    for (const Model& model : models_) {
      if (search_.finished() || !suits_relations(model.centred)) continue;
      search_.begin("relations");
      Budget budget =
          search_.budget(settings::relation_work.at(search_.effort) / std::ssize(models_));
      if (std::optional<Plan> plan = mix_by_relations(model.centred, model.fewest, budget)) {
        offer(std::move(*plan));
      }
    }
  }

  bool shrink_with(std::int64_t work, std::optional<int> max_depth) {
    bool better = false;
    for (Model& model : models_) {
      if (search_.finished()) break;
      search_.begin("peeling beam");
      const std::size_t roomy = 4 * model.known.size();
      const std::size_t limit = search_.problem.limits.mixers.value_or(roomy) + 1;
      const ShrinkOptions options{work / std::ssize(models_),
                                  max_depth ? std::min(limit, roomy) : model.fewest, max_depth,
                                  ++rounds_};
      for (Plan& plan : shrink(model.centred, model.known, options, search_.budget(0))) {
        model.fewest = std::min(model.fewest, plan.size());
        better |= offer(std::move(plan));
      }
    }
    return better;
  }

  Search& search_;
  const Target& target_;
  std::vector<Rational> pool_;
  Delivery delivery_;
  std::vector<Model> models_;
  std::uint64_t rounds_ = 0;
};

}  // namespace

void solve_by_safe_pairs(Search& search) { PoolSolver(search).construct(); }

void solve_pool(Search& search) {
  PoolSolver solver(search);
  search.begin("safe-pairs");
  solver.construct();
  solver.round_off();
  solver.construct_planar();
  search.for_each_effort([&] { solver.improve(); });
}

}  // namespace mixgraph
