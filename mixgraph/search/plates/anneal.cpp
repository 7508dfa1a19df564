#include <algorithm>
#include <cmath>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/search/annealing_loop.h"
#include "mixgraph/search/plates/mover.h"
#include "mixgraph/search/plates/plate.h"

namespace mixgraph {
namespace {

/// The share of a wave after which inputs rise to their price. If they did while overdrafts are
/// still being passed around, each pass would leave another mixer behind.
constexpr double squeeze_starts = 0.8;
/// An overdraft's price follows their number by so much in a whole wave, and rises faster in the
/// squeeze.
constexpr double steering = 600;
constexpr double squeeze_steering = 3000;
constexpr double least_surcharge = 15;
constexpr double impatience = 0.4;
constexpr double squeeze_impatience = 1.5;
/// Times the temperature.
constexpr double noise = 4.5;
/// Before this share of a wave the graph is too hot to be worth copying.
constexpr double records_start = 0.4;

template <std::size_t Lanes>
class PlateAnnealer {
 public:
  PlateAnnealer(const MixingGraph& start, const Problem& problem, const Plate& plate,
                const PlateOptions& options)
      : problem_(problem),
        options_(options),
        random_(options.seed),
        graph_(start, problem, plate, options.prices),
        mover_(graph_, plate, options.max_depth, problem.limits.planar, random_),
        dispensed_(problem.fluids.size()) {}

  MixingGraph run(Budget& budget) {
    steer(0, 0);
    run_annealing(*this, budget);
    return result_.nodes.empty() ? graph_.graph() : std::move(result_);
  }

  void move(double done, Budget& budget) {
    const double heat = std::lerp(options_.hot, options_.cold, done);
    const MoveOptions options{static_cast<int>(heat * random_.exponential()),
                              static_cast<int>(noise * heat), options_.steps,
                              done < squeeze_starts ? impatience : squeeze_impatience};
    if (mover_.step(options, budget) && done >= records_start) record(budget);
  }

  /// Moves need spare droplets to work with, so inputs start cheap, and some overdrafts are
  /// allowed.
  void steer(double done, double elapsed) {
    const double squeeze = std::clamp((done - squeeze_starts) / (1 - squeeze_starts), 0.0, 1.0);
    const double allowed = first_overdrafts(graph_.mixers().size()) * (1 - done / squeeze_starts);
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
      dispensed_[f] = static_cast<std::size_t>(fluid.taken);
      past_supply += std::max(0, fluid.taken - fluid.supply);
    }
    if (graph_.overdrafts() > past_supply) return;
    const Counts counts =
        counts_of(graph_.mixers().size(), dispensed_, graph_.reservoirs(), problem_);
    const Rank rank = rank_of(counts, dispensed_, problem_);
    budget.spend(10);
    if (!result_.nodes.empty() && rank >= best_) return;
    best_ = rank;
    result_ = graph_.graph();
    budget.spend(8 * std::ssize(result_.nodes));
  }

  const Problem& problem_;
  const PlateOptions& options_;
  Random random_;
  LinkedGraph<Lanes> graph_;
  Mover<Lanes> mover_;
  /// What an overdraft costs beyond the input that it saves.
  double surcharge_ = mixer_price;
  std::vector<std::size_t> dispensed_;
  MixingGraph result_;
  Rank best_ = {};
};

/// GMP rounds toward zero.
double rounded_up(const Rational& share) {
  const double below = share.get_d();
  return below == share ? below : std::nextafter(below, 2.0);
}

}  // namespace

MixingGraph anneal_plate(const MixingGraph& start, const Problem& problem, const Plate& plate,
                         const PlateOptions& options, Budget budget) {
  if (plate.lanes <= 2) return PlateAnnealer<2>(start, problem, plate, options).run(budget);
  if (plate.lanes <= 4) return PlateAnnealer<4>(start, problem, plate, options).run(budget);
  if (plate.lanes <= 8) return PlateAnnealer<8>(start, problem, plate, options).run(budget);
  return PlateAnnealer<max_plate_lanes>(start, problem, plate, options).run(budget);
}

std::optional<Plate> plate_of(const Problem& problem) {
  const std::size_t fluids = problem.fluids.size();
  if (fluids > max_plate_lanes + 1) return std::nullopt;
  // The filler says least about a droplet.
  const std::optional<std::size_t> filler = filler_of(problem);
  Plate plate;
  for (std::size_t f = 0; f < fluids; ++f) {
    plate.lane_of.push_back(f == filler ? std::nullopt : std::optional(plate.lanes++));
  }
  if (plate.lanes > max_plate_lanes) return std::nullopt;
  for (const Target& target : problem.targets) {
    const Window window = window_of(target, problem);
    std::vector<double>& low = plate.low.emplace_back();
    std::vector<double>& high = plate.high.emplace_back();
    for (std::size_t f = 0; f < fluids; ++f) {
      if (f == filler) continue;
      low.push_back(rounded_up(window.low[f]));
      high.push_back(window.high[f].get_d());
      if (low.back() > high.back()) return std::nullopt;
      if (high.back() > 0) plate.finest = std::min(plate.finest, high.back());
    }
  }
  return plate;
}

}  // namespace mixgraph
