#include "mixgraph/search/annealing/anneal.h"

#include "mixgraph/core/costs.h"
#include "mixgraph/core/planarity.h"
#include "mixgraph/search/annealing/exchange.h"
#include "mixgraph/search/annealing/rewire.h"
#include "mixgraph/search/annealing_loop.h"

namespace mixgraph {
namespace {

/// In the units of the prices. Any hotter, and the graph grows without end.
constexpr double hot = 25;
constexpr double cold = 16;
/// A run loosens and squeezes the graph so often. Each wave is one more chance of a record.
constexpr double waves = 3;
/// The surcharge follows the overdrafts by so much in a wave, within these bounds. Any less, and
/// overdrafts never clear; any more, and it takes waves to come down again.
constexpr double steering = 300;
constexpr double least_surcharge = 30;
constexpr double most_surcharge = 2000;
/// A wave that ends with overdrafts runs on, up to this length, and steers ever harder meanwhile.
constexpr double longest_wave = 1.5;
constexpr double overtime_steering = 8;
/// Early in a long descent every move is a record, and copying each would take all the time. So a
/// graph of more mixers waits for so many times a copy's work, but for the last share of the run.
constexpr std::size_t costly_copy_mixers = 500;
constexpr std::int64_t copy_pause = 8;
constexpr double last_share = 0.02;

template <class Value>
class Annealer {
 public:
  Annealer(const MixingGraph& start, const Problem& problem, const Grid& grid,
           const AnnealOptions& options)
      : problem_(problem),
        options_(options),
        random_(options.seed),
        working_(start, problem, grid, options.prices),
        rewirer_(working_, grid, options.max_depth, traits_of(problem).has_tolerance, random_),
        exchanger_(working_, grid, options.max_depth, random_),
        result_(start),
        dispensed_(problem.fluids.size()),
        best_(rank(true)) {
    if (problem.limits.planar && !is_planar(start)) best_[0] += crossing_excess;
  }

  MixingGraph run(Budget budget) {
    run_annealing(*this, budget);
    return std::move(result_);
  }

  void move(double time, Budget& budget) {
    const double heat = options_.heat * std::lerp(hot, cold, time);
    const int allowance = static_cast<int>(heat * random_.exponential());
    const bool moved = random_.percent(options_.exchanges)
                           ? exchanger_.step(allowance, budget)
                           : rewirer_.step(allowance, static_cast<int>(2 * heat), budget);
    if (moved && working_.is_sound()) record(1 - time, budget);
  }

  /// Each wave starts loose, with cheap inputs and some overdrafts, since moves need spare droplets
  /// to work with. It then squeezes both out.
  void steer(double time, double elapsed) {
    const double left = (1 - time) * waves;
    const double phase = wave_start_ - left;
    const double allowed =
        first_overdrafts(working_.order.size()) * (1 - phase) * std::min(1.0, left);
    const double push = working_.overdrafts() > allowed
                            ? 1 + overtime_steering * std::max(0.0, phase - 1)
                            : -std::max(1.0, (surcharge_ - mixer_price) / 10);
    surcharge_ =
        std::clamp(surcharge_ + steering * waves * elapsed * push, least_surcharge, most_surcharge);
    if (phase > 1 && (working_.overdrafts() == 0 || phase > longest_wave) && left > 1) {
      wave_start_ = left;
    }
    const double ramp = std::clamp(1 - (1 - phase) / options_.squeeze, 0.0, 1.0);
    const double tightness = std::max(options_.min_tightness, ramp * ramp);
    int dearest = 0;
    for (std::uint32_t f = 0; f < working_.fluids(); ++f) {
      working_.set_fluid_price(f, static_cast<int>(tightness * options_.prices.fluids[f]));
      dearest = std::max(dearest, working_.prices().fluids[f]);
    }
    working_.set_overdraft_price(dearest + static_cast<int>(surcharge_));
  }

 private:
  /// Depth takes a pass over the graph, so a first look leaves it out.
  Rank rank(bool with_depth) {
    for (std::uint32_t f = 0; f < dispensed_.size(); ++f) {
      dispensed_[f] = static_cast<std::size_t>(working_[f].taken);
    }
    Counts counts = counts_of(working_.order.size(), dispensed_, working_.outlets.size(), problem_);
    if (with_depth) {
      working_.find_depths(depths_);
      counts.depth = static_cast<std::size_t>(std::ranges::max(depths_));
    }
    return rank_of(counts, dispensed_, problem_);
  }

  void record(double left, Budget& budget) {
    budget.spend(4);
    const std::int64_t copy = 4 * std::ssize(working_.order);
    if (copied_at_ - budget.left() < copy_pause * copy &&
        working_.order.size() > costly_copy_mixers && left > last_share) {
      return;
    }
    if (rank(false) >= best_) return;
    budget.spend(copy / 16);
    const Rank now = rank(true);
    if (now >= best_) return;
    MixingGraph graph = working_.graph();
    budget.spend(problem_.limits.planar ? 6 * copy : copy);
    copied_at_ = budget.left();
    if (problem_.limits.planar && !is_planar(graph)) return;
    best_ = now;
    result_ = std::move(graph);
  }

  const Problem& problem_;
  const AnnealOptions& options_;
  Random random_;
  WorkingGraph<Value> working_;
  Rewirer<Value> rewirer_;
  Exchanger<Value> exchanger_;
  double wave_start_ = waves;
  /// What an overdraft costs beyond the input that it saves.
  double surcharge_ = mixer_price;
  MixingGraph result_;
  std::vector<std::size_t> dispensed_;
  std::vector<int> depths_;
  Rank best_;
  /// Halved, since an overrun budget is negative and is subtracted from it.
  std::int64_t copied_at_ = std::numeric_limits<std::int64_t>::max() / 2;
};

}  // namespace

MixingGraph anneal(const MixingGraph& start, const Problem& problem, const Grid& grid,
                   const AnnealOptions& options, Budget budget) {
  return with_lanes(grid, [&]<class Value>(Value) {
    return Annealer<Value>(start, problem, grid, options).run(budget);
  });
}

}  // namespace mixgraph
