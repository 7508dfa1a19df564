#include "mixgraph/dilution/anneal.h"

#include "mixgraph/dilution/rewire.h"

namespace mixgraph {
namespace {

template <class Value>
class Annealer {
 public:
  Annealer(const MixingGraph& start, const Problem& problem, const Grid& grid, const AnnealOptions& options)
      : problem_(problem), options_(options), random_(options.seed), draft_(start, problem, grid, options.prices),
        rewirer_(draft_, grid, options.most_depth, random_), result_(start), dispensed_(problem.fluids.size()), best_(rank(true)) {}

  MixingGraph run(Budget budget) {
    const auto work = static_cast<double>(budget.left());
    static const double waves = tune("WAVES", 3), gain0 = tune("GAIN", 3), debt = tune("DEBT", 0.09);
    const double par = options_.prices.overdraft;
    const double gain = gain0 * par;
    double overdraft = options_.prices.overdraft;
    double wave_start = 1;
    for (double left = 1; !budget.exhausted();) {
      const double heat = options_.cold + (options_.hot - options_.cold) * left;
      const bool moved = rewirer_.step(static_cast<int>(heat * random_.exponential()), static_cast<int>(2 * heat), budget);
      if (moved && draft_.is_sound()) record(left, budget);
      // In each wave the price lets overdrafts build up, and then squeezes them out.
      const double elapsed = waves * (left - static_cast<double>(budget.left()) / work);
      left = static_cast<double>(budget.left()) / work;
      const double phase = (wave_start - left) * waves;
      const double allowed = debt * static_cast<double>(draft_.order.size()) * (1 - phase) * std::min(1.0, left * waves);
      const double push = draft_.overdrafts() > allowed ? 1 + 8 * std::max(0.0, phase - 1) : -std::max(1.0, 10 * (overdraft / par - 1));
      overdraft = std::clamp(overdraft + gain * elapsed * push, 0.3 * par, 20 * par);
      if (phase > 1 && (draft_.overdrafts() == 0 || phase > 1.5) && left * waves > 1) wave_start = left;
      draft_.set_overdraft_price(static_cast<int>(overdraft));
      static const bool log = tune("TRACE", 0); if (log && int(left * 60) != shown) { shown = left * 60; fprintf(stderr, "%zu+%d/%d@%.0f ", draft_.order.size(), draft_.overdrafts(), draft_[0].taken + draft_[1].taken, overdraft); }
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
    if (rank(false) >= best_) return;
    budget.spend(copy / 16);
    const Rank now = rank(true);
    if (now >= best_) return;
    best_ = now;
    result_ = draft_.graph();
    budget.spend(copy);
    copied_at_ = budget.left();
  }

  const Problem& problem_;
  const AnnealOptions& options_;
  int shown = -1;
  Random random_;
  Draft<Value> draft_;
  Rewirer<Value> rewirer_;
  MixingGraph result_;
  std::vector<std::size_t> dispensed_;
  std::vector<int> depths_;
  Rank best_;
  std::int64_t copied_at_ = std::numeric_limits<std::int64_t>::max();
};

}  // namespace

MixingGraph anneal(const MixingGraph& start, const Problem& problem, const Grid& grid, const AnnealOptions& options, Budget budget) {
  return with_lanes(grid, [&]<class Value>(Value) { return Annealer<Value>(start, problem, grid, options).run(budget); });
}

}  // namespace mixgraph
