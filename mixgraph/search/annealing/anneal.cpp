#include "mixgraph/search/annealing/anneal.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/grid.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/search/annealing/mover.h"
#include "mixgraph/search/annealing_loop.h"

namespace mixgraph {
namespace {

/// The share of the mixers that may be overdrawn as a wave starts, since a change must ripple
/// through several.
constexpr double overdrawn_share = 0.09;
/// The share of a wave after which inputs rise to their price. If they did while overdrafts are
/// still being passed around, each pass would leave another mixer behind.
constexpr double squeeze_starts = 0.7;
/// An overdraft's price follows their number by so much in a whole wave, and rises faster in the
/// squeeze.
constexpr double steering = 600;
constexpr double squeeze_steering = 3000;
constexpr double least_surcharge = 15;
constexpr double impatience = 0.4;
constexpr double squeeze_impatience = 1.5;
/// Before this share of a wave the graph is too hot to be worth copying.
constexpr double records_start = 0.1;

template <std::size_t Lanes>
class Annealer {
 public:
  Annealer(const MixingGraph& start, const Problem& problem, const RoughProblem& rough,
           const AnnealOptions& options)
      : problem_(problem),
        options_(options),
        graph_(start, problem, rough, options.prices),
        mover_(graph_, rough, options, problem.limits.planar),
        dispensed_(problem.fluids.size()) {}

  MixingGraph run(Budget& budget) {
    steer(0, 0);
    run_annealing(*this, budget);
    return result_.nodes.empty() ? graph_.graph() : std::move(result_);
  }

  void move(double done, Budget& budget) {
    const double heat = std::lerp(options_.hot, options_.cold, done);
    const double haste = done < squeeze_starts ? impatience : squeeze_impatience;
    if (mover_.move(heat, haste, budget) && done >= records_start) record(budget);
  }

  /// Moves need spare droplets to work with, so inputs start cheap, and some overdrafts are
  /// allowed.
  void steer(double done, double elapsed) {
    const double squeeze = std::clamp((done - squeeze_starts) / (1 - squeeze_starts), 0.0, 1.0);
    const auto mixers = static_cast<double>(graph_.mixers().size());
    const double allowed = (0.5 + overdrawn_share * mixers) * (1 - done / squeeze_starts);
    const double push = graph_.overdrafts() > allowed ? steering : -steering;
    surcharge_ =
        std::max(least_surcharge, surcharge_ + elapsed * (squeeze > 0 ? squeeze_steering : push));
    Prices& prices = graph_.prices();
    for (std::size_t f = 0; f < prices.fluids.size(); ++f) {
      prices.fluids[f] = static_cast<int>(
          std::lerp(options_.loose_price, options_.prices.fluids[f], squeeze * squeeze));
    }
    prices.overdraft = std::max(0, std::ranges::max(prices.fluids)) + static_cast<int>(surcharge_);
  }

 private:
  void record(Budget& budget) {
    int past_supply = 0;
    for (std::uint32_t f = 0; f < dispensed_.size(); ++f) {
      const auto& fluid = graph_[f];
      dispensed_[f] = static_cast<std::uint32_t>(fluid.taken);
      past_supply += std::max(0, fluid.taken - fluid.supply);
    }
    if (graph_.overdrafts() > past_supply) return;
    Counts counts = counts_of(graph_.mixers().size(), dispensed_, graph_.reservoirs(), problem_);
    budget.spend(10);
    // Depth takes a pass over the reservoirs, so a first look leaves it out.
    if (!result_.nodes.empty() && rank_of(counts, dispensed_, problem_) >= best_) return;
    counts.depth = static_cast<std::size_t>(graph_.depth());
    budget.spend(static_cast<std::int64_t>(graph_.reservoirs() / 4));
    const Rank rank = rank_of(counts, dispensed_, problem_);
    if (!result_.nodes.empty() && rank >= best_) return;
    best_ = rank;
    result_ = graph_.graph();
    budget.spend(8 * std::ssize(result_.nodes));
  }

  const Problem& problem_;
  const AnnealOptions& options_;
  LinkedGraph<Lanes> graph_;
  Mover<Lanes> mover_;
  /// What an overdraft costs beyond the input that it saves.
  double surcharge_ = mixer_price;
  std::vector<std::uint32_t> dispensed_;
  MixingGraph result_;
  Rank best_ = {};
};

/// The problem's mixtures as lanes from 0 to 1.
std::function<Mixture(Mixture)> lanes_of(const Problem& problem) {
  if (!problem.in_shares) {
    // A power of two of the fluids' step, so that a double holds what they make exactly.
    const Ruler ruler(problem);
    return [least = ruler.least, whole = Rational(ruler.step << bit_length(ruler.steps - 1))](
               const Mixture& values) { return Mixture{(values[0] - least) / whole}; };
  }
  // The filler says least about a droplet.
  return [filler = filler_of(problem)](Mixture shares) {
    if (filler) shares.erase(shares.begin() + static_cast<long>(*filler));
    return shares;
  };
}

/// GMP rounds toward zero.
std::vector<double> rounded(const Mixture& values, bool up) {
  std::vector<double> result;
  for (const Rational& value : values) {
    const double below = std::clamp(value.get_d(), 0.0, 1.0);
    result.push_back(up && below < value ? std::nextafter(below, 2.0) : below);
  }
  return result;
}

}  // namespace

MixingGraph anneal(const MixingGraph& start, const Problem& problem, const RoughProblem& rough,
                   const AnnealOptions& options, Budget budget) {
  if (rough.lanes <= 1) return Annealer<1>(start, problem, rough, options).run(budget);
  if (rough.lanes <= 2) return Annealer<2>(start, problem, rough, options).run(budget);
  if (rough.lanes <= 4) return Annealer<4>(start, problem, rough, options).run(budget);
  if (rough.lanes <= 8) return Annealer<8>(start, problem, rough, options).run(budget);
  if (rough.lanes <= 16) return Annealer<16>(start, problem, rough, options).run(budget);
  return Annealer<max_annealed_lanes>(start, problem, rough, options).run(budget);
}

std::optional<RoughProblem> rough_problem_of(const Problem& problem) {
  if (problem.fluids[0].value.size() > max_annealed_lanes) return std::nullopt;
  const auto lanes = lanes_of(problem);
  RoughProblem rough;
  for (const Fluid& fluid : problem.fluids) {
    rough.fluids.push_back(rounded(lanes(fluid.value), false));
  }
  rough.lanes = rough.fluids[0].size();
  for (const Target& target : problem.targets) {
    const std::vector<double>& low = rough.low.emplace_back(rounded(lanes(target.low), true));
    const std::vector<double>& high = rough.high.emplace_back(rounded(lanes(target.high), false));
    for (std::size_t lane = 0; lane < rough.lanes; ++lane) {
      if (low[lane] > high[lane]) return std::nullopt;
      if (high[lane] > 0) rough.finest = std::min(rough.finest, high[lane]);
    }
  }
  return rough;
}

}  // namespace mixgraph
