#include "mixgraph/dilution/anneal.h"

#include "mixgraph/dilution/rewire.h"

namespace mixgraph {
namespace {

template <class Value>
class Annealer {
 public:
  Annealer(const MixingGraph& start, const Problem& problem, const Grid& grid, const AnnealOptions& options)
      : problem_(problem), options_(options), random_(options.seed), draft_(start, problem, grid, options.prices),
        rewirer_(draft_, grid, options.most_depth, random_), result_{start, start, draft_.cost()}, dispensed_(problem.fluids.size()), best_(rank(true)) {}

  Annealed run(Budget budget) {
    const auto work = static_cast<double>(budget.left());
    double overdraft = options_.prices.overdraft;
    static const double rise = tune("RISE", 0.002); static const double fall = tune("FALL", 0.01); 
    const double rate = 20.0 / static_cast<double>(20 + draft_.order.size());
    while (!budget.exhausted()) {
      const double left = static_cast<double>(budget.left()) / work;
      const double heat = options_.cold + (options_.hot - options_.cold) * left;
      const bool moved = rewirer_.step(static_cast<int>(heat * random_.exponential()), static_cast<int>(2 * heat), budget);
      // The price settles where the draft is sound for a small share of the time.
      overdraft = std::clamp(overdraft * (1 + rate * (draft_.overdrafts() > 0 ? rise : -fall)), 30.0, 5000.0);
      if (moved && draft_.is_sound()) record(left, budget);
      draft_.set_overdraft_price(static_cast<int>(overdraft));
    }
    return std::move(result_);
  }

 private:
  /// Depth takes a pass over the draft, so a first look leaves it out.
  Rank rank(bool with_depth) {
    Counts counts;
    counts.mixers = draft_.order.size();
    std::size_t inputs = 0;
    for (std::uint32_t f = 0; f < dispensed_.size(); ++f) {
      inputs += dispensed_[f] = static_cast<std::size_t>(draft_[f].taken);
      counts.weighted_reactant += problem_.fluids[f].weight * draft_[f].taken;
    }
    counts.waste = inputs - draft_.outlets.size();
    counts.components = counts.mixers + 2 * inputs;
    if (with_depth) {
      draft_.find_depths(depths_);
      counts.depth = static_cast<std::size_t>(std::ranges::max(depths_));
    }
    return rank_of(counts, dispensed_, problem_);
  }

  void record(double left, Budget& budget) {
    budget.spend(4);
    // Early in a long descent every move is a record, and copying each would take all the time.
    const std::int64_t copy = 4 * std::ssize(draft_.order);
    if (copied_at_ - budget.left() < 8 * copy && draft_.order.size() > 500 && left > 0.02) return;
    if (left < 0.1 && draft_.cost() < last_cost_) {
      result_.last = draft_.graph();
      result_.last_cost = last_cost_ = draft_.cost();
      budget.spend(copy);
    }
    if (rank(false) >= best_) return;
    budget.spend(copy / 16);
    const Rank now = rank(true);
    if (now >= best_) return;
    best_ = now;
    result_.best = draft_.graph();
    budget.spend(copy);
    copied_at_ = budget.left();
  }

  const Problem& problem_;
  const AnnealOptions& options_;
  Random random_;
  Draft<Value> draft_;
  Rewirer<Value> rewirer_;
  Annealed result_;
  std::vector<std::size_t> dispensed_;
  std::vector<int> depths_;
  Rank best_;
  std::int64_t last_cost_ = std::numeric_limits<std::int64_t>::max();
  std::int64_t copied_at_ = std::numeric_limits<std::int64_t>::max();
};

}  // namespace

Annealed anneal(const MixingGraph& start, const Problem& problem, const Grid& grid, const AnnealOptions& options, Budget budget) {
  return with_lanes(grid, [&]<class Value>(Value) { return Annealer<Value>(start, problem, grid, options).run(budget); });
}

}  // namespace mixgraph
