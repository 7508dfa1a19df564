#include "mixgraph/margins/annealing/anneal.h"

#include <algorithm>
#include <cmath>

#include "mixgraph/core/costs.h"
#include "mixgraph/core/random.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/margins/annealing/moves.h"
#include "mixgraph/margins/annealing/order.h"
#include "mixgraph/search/annealing_loop.h"

namespace mixgraph::robust {
namespace {

/// The last temperature, at which a needless mixer is seldom kept.
constexpr double cold = 0.4;
/// Inputs start at this share of their price, since moves need spare droplets to work with.
constexpr double first_input_share = 0.4;
/// How many times stricter a run is at its end.
constexpr double last_strictness = 2.5;
/// A penalty that lasts through a whole run is multiplied by e to this power, up to `max_boost`. It
/// eases at a third of the rate.
constexpr double boost_rate = 8;
constexpr double max_boost = 200;
/// The last part of a run starts here. It is stricter still with over about so many reservoirs.
constexpr double endgame = 0.6;
constexpr double usual_reservoirs = 12;
/// The first price of each mixer, droplet or waste over a limit.
constexpr double excess_price = 2;
/// With `Problem::tightest`, or in sharpening, each record must beat the last by this factor.
constexpr double squeeze = 0.995;
/// The price of strain, which grows with the logarithm of a reservoir's risk: at first, at least,
/// and when sharpening.
constexpr double first_caution = 1;
constexpr double least_caution = 0.2;
constexpr double sharp_caution = 5;
/// The best record may fail its proof, so a few are kept.
constexpr std::size_t kept_records = 3;
/// The work of a move, beside the fluids that it prices, the candidates that it tries and the parts
/// that it visits.
constexpr std::int64_t step_work = 12;
/// Between two turns of steering, however few the reservoirs.
constexpr std::uint32_t least_moves = 32;

struct Prices {
  double mixer = 0;
  std::vector<double> fluids;
  /// A factor on penalties, where a mixer and its input cost more than their 3 components.
  double scale = 1;
};

/// The first cost sets the prices. The others get enough to keep the graph from growing for
/// nothing.
Prices prices_of(const Problem& problem, const Aim& aim) {
  const std::array<Cost, 5> order = priorities(problem);
  const Cost first = order[0] == Cost::depth ? order[1] : order[0];
  double mixer = 1;
  double input = 2;
  double reactant = 0;
  if (problem.tightest || aim.sharpens) {
    mixer = input = 0.3;
  } else if (first == Cost::mixers) {
    mixer = 2.2;
    input = 0.3;
  } else if (first == Cost::waste) {
    mixer = 0.6;
    input = 6;
  } else if (first == Cost::reactant) {
    mixer = input = 0.6;
    reactant = 8;
  }
  const std::int64_t dearest = std::ranges::max(problem.fluids, {}, &Fluid::weight).weight;
  Prices prices{mixer, {}, std::max(1.0, (mixer + input + reactant / 2) / 3)};
  for (const Fluid& fluid : problem.fluids) {
    prices.fluids.push_back(input + reactant * static_cast<double>(fluid.weight) /
                                        static_cast<double>(std::max<std::int64_t>(dearest, 1)));
  }
  return prices;
}

std::uint32_t most_depth(const MixingGraph& start, const Problem& problem, const Aim& aim) {
  const std::size_t roomy = std::max(aim.roomy_depth, count(start, problem).depth);
  return static_cast<std::uint32_t>(std::min(roomy, problem.limits.depth.value_or(roomy)));
}

class Annealer {
 public:
  Annealer(const MixingGraph& start, const Problem& problem, const Goals& goals, const Aim& aim,
           const AnnealOptions& options)
      : problem_(problem),
        aim_(aim),
        options_(options),
        order_(priorities(problem)),
        prices_(prices_of(problem, aim)),
        random_(options.seed),
        circuit_(start, problem.fluids.size(), start.nodes.size() + 128),
        gauge_(circuit_, goals, most_depth(start, problem, aim)),
        mover_(circuit_, gauge_, random_, problem.job == Job::mix),
        boosts_(circuit_.first_mixer(), 1) {
    circuit_.commit();
    link_replicates();
    if (goals.device.any()) caution_ = first_caution * prices_.scale;
    measure_all();
  }

  Annealed run(Budget& budget) {
    steer(0, 0);
    record();
    run_annealing(*this, budget);
    return std::move(result_);
  }

  /// Steering visits every reservoir, so many moves are made between two turns of it.
  void move(double /*time*/, Budget& budget) {
    const std::uint32_t steps = least_moves + circuit_.reservoirs();
    for (std::uint32_t i = 0; i < steps; ++i) {
      if (!try_move()) {
        gauge_.undo();
        circuit_.undo();
      }
    }
    budget.spend((step_work + std::ssize(prices_.fluids) / 8) * steps +
                 (3 * mover_.take_tries() + 2 * gauge_.take_visits()) / 2 +
                 std::exchange(other_work_, 0));
  }

  /// Cools, and raises the price of what has been wrong for long. Time runs from 0 to 1.
  void steer(double along, double elapsed) {
    heat_ = options_.heat + (std::min(cold, options_.heat) - options_.heat) * along;
    strictness_ = options_.strictness * prices_.scale * (1 + (last_strictness - 1) * along);
    // The more reservoirs there are, the more surely each must hold for all to hold at once.
    const double crowd = circuit_.reservoirs() / usual_reservoirs;
    const double late = std::max(0.0, along - endgame) / (1 - endgame);
    strictness_ *= 1 + crowd * crowd * late * late;
    input_share_ = first_input_share + (1 - first_input_share) * along;
    size_ = size();
    const double change = std::min(1.0, boost_rate * std::max(1.0, crowd / 2) * elapsed);
    const auto adjust = [&](double& boost, bool is_wrong, double urgency) {
      boost *= is_wrong ? 1 + urgency * change : 1 - change / 3;
      boost = std::clamp(boost, 1.0, max_boost * urgency * urgency);
    };
    // The nearest graph must keep the limits, so they outbid the tolerances.
    adjust(excess_boost_, size_.excess > 0, 8);
    if (caution_ > 0) steer_caution(along, change);
    const double worst = problem_.tightest ? worst_usage() : 0;
    double plain = 0;
    penalty_ = risk_ = 0;
    for (PartId r = circuit_.first_reservoir(); r < circuit_.first_mixer(); ++r) {
      const Reading& reading = gauge_.reading(r);
      // The tightest tolerance is that of the worst reservoir, so only that one presses.
      adjust(boosts_[r], reading.penalty > 0 && reading.usage >= worst,
             problem_.tightest ? 0.5 : 1);
      penalty_ += charge(r, reading);
      risk_ += risk_of(reading);
      plain += reading.penalty + strain(reading) * first_caution / options_.strictness;
    }
    if (result_.records.empty() && size_.excess == 0 &&
        depth() <= problem_.limits.depth.value_or(UINT32_MAX) &&
        (!result_.nearest || plain < 0.99 * result_.nearest_penalty)) {
      result_.nearest = copy();
      result_.nearest_penalty = plain;
    }
  }

 private:
  /// What the circuit costs, and how far it is over its limits.
  struct Size {
    double price = 0;
    std::size_t excess = 0;
  };

  void link_replicates() {
    std::vector<PartId> firsts(problem_.targets.size(), no_port);
    std::vector<bool> is_replicated(problem_.targets.size());
    for (const std::size_t t : aim_.replicated) is_replicated[t] = true;
    for (PartId r = circuit_.first_reservoir(); r < circuit_.first_mixer(); ++r) {
      if (!is_replicated[circuit_.target_of(r)]) continue;
      PartId& first = firsts[circuit_.target_of(r)];
      if (first == no_port) first = r;
      std::swap(siblings_[r], siblings_[first]);
    }
  }

  [[nodiscard]] bool equals_sibling(PartId reservoir) const {
    if (siblings_[reservoir] == reservoir) return true;
    const double* own = gauge_.values(circuit_.source(2 * reservoir));
    return std::equal(own, own + gauge_.width(),
                      gauge_.values(circuit_.source(2 * siblings_[reservoir])));
  }

  /// A reservoir's part of what is to be kept low on the device.
  [[nodiscard]] double risk_of(const Reading& reading) const {
    return aim_.sharpens ? inaccuracy(reading.risk, reading.blur / circuit_.reservoirs())
                         : reading.risk;
  }

  /// It rises in step with a slight risk, and then only slowly, so that a run can pass through
  /// graphs that fail.
  [[nodiscard]] double strain(const Reading& reading) const {
    const double risk = risk_of(reading);
    return risk == 0 ? 0 : 0.693147 * std::max(0.0, rough_log2(1 + risk / slight_risk_));
  }

  /// A reservoir's energy, in units of penalty.
  [[nodiscard]] double charge(PartId reservoir, const Reading& reading) const {
    return boosts_[reservoir] * reading.penalty + caution_ / strictness_ * strain(reading);
  }

  void steer_caution(double along, double change) {
    const double wanted = aim_.sharpens ? std::min(best_risk_, risk_) : options_.allowed_risk;
    slight_risk_ = std::max(wanted, 1e-12) / std::sqrt(circuit_.reservoirs());
    if (aim_.sharpens) {
      caution_ = sharp_caution * (1 + (last_strictness - 1) * along);
      return;
    }
    caution_ *= risk_ > wanted ? 1 + change : 1 - change / 3;
    caution_ = std::clamp(caution_, least_caution * prices_.scale, max_boost);
  }

  [[nodiscard]] Size size() const {
    const auto over = [](std::size_t found, const std::optional<std::size_t>& limit) {
      return limit && found > *limit ? found - *limit : 0;
    };
    Size size{prices_.mixer * circuit_.mixers(),
              over(circuit_.mixers(), problem_.limits.mixers) +
                  over(circuit_.inputs() - circuit_.reservoirs(), problem_.limits.waste) +
                  over(circuit_.mixers() + 2 * circuit_.inputs(), aim_.most_components)};
    for (std::size_t f = 0; f < prices_.fluids.size(); ++f) {
      size.price += input_share_ * prices_.fluids[f] * circuit_.dispensed()[f];
      size.excess += over(circuit_.dispensed()[f], problem_.fluids[f].supply);
    }
    return size;
  }

  [[nodiscard]] double energy_of(const Size& size) const {
    return size.price + excess_price * excess_boost_ * static_cast<double>(size.excess);
  }

  /// Each test is dearer than the one before, and most moves fail early.
  bool try_move() {
    if (!mover_.propose()) return false;
    const Size next = size();
    double room =
        (heat_ * random_.exponential() + energy_of(size_) - energy_of(next)) / strictness_;
    if (room + penalty_ < 0 || !gauge_.propagate()) return false;
    double before = 0;
    double risk = risk_;
    std::uint32_t failing = failing_;
    least_.clear();
    for (const PartId reservoir : gauge_.affected()) {
      if (!equals_sibling(reservoir)) return false;
      const Reading& old = gauge_.reading(reservoir);
      const double paid = charge(reservoir, old);
      least_.push_back(charge(reservoir, gauge_.measure_nominal(reservoir)));
      before += paid;
      room += paid - least_.back();
      risk -= risk_of(old);
      failing -= old.penalty > 0 ? 1 : 0;
    }
    double after = 0;
    for (std::size_t i = 0; i < least_.size() && room >= 0; ++i) {
      const PartId reservoir = gauge_.affected()[i];
      const Reading& reading = gauge_.measure(reservoir);
      const double due = charge(reservoir, reading);
      after += due;
      room -= due - least_[i];
      risk += risk_of(reading);
      failing += reading.penalty > 0 ? 1 : 0;
    }
    if (room < 0 || !is_planar_enough() || !steps_.is_kept(gauge_.affected(), other_work_)) {
      return false;
    }
    circuit_.commit();
    gauge_.commit();
    size_ = next;
    failing_ = failing;
    risk_ = risk;
    penalty_ = std::max(0.0, penalty_ + after - before);
    record();
    return true;
  }

  bool is_planar_enough() {
    if (!problem_.limits.planar) return true;
    other_work_ += 10 * circuit_.mixers();
    return circuit_.is_planar(planarity_);
  }

  void record() {
    if (failing_ > 0 || size_.excess > 0) return;
    if (aim_.sharpens) {
      if (risk_ >= best_risk_ * squeeze) return;
      best_risk_ = risk_;
      result_.records.assign(1, copy());
      return;
    }
    if (risk_ > options_.allowed_risk) return;
    Counts counts =
        counts_of(circuit_.mixers(), circuit_.dispensed(), circuit_.reservoirs(), problem_);
    counts.depth = depth();
    std::array<std::int64_t, 5> costs = {};
    std::ranges::transform(order_, costs.begin(), [&](Cost cost) { return counts.of(cost); });
    const double usage = problem_.tightest ? worst_usage() : 0;
    if (!result_.records.empty() && costs == best_costs_ && risk_ < best_risk_ * squeeze) {
      result_.records.pop_front();
    } else if (!result_.records.empty() && costs >= best_costs_ &&
               (!problem_.tightest || is_exact_)) {
      return;
    }
    best_costs_ = costs;
    best_risk_ = risk_;
    result_.records.push_front(copy());
    if (result_.records.size() > kept_records) result_.records.pop_back();
    if (problem_.tightest) {
      is_exact_ = usage == 0;
      for (std::uint32_t t = 0; t < problem_.targets.size(); ++t) {
        if (problem_.targets[t].tightest) gauge_.scale_tolerance(t, usage * squeeze);
      }
      measure_all();
    } else if (counts.depth > options_.least_depth) {
      gauge_.set_max_depth(static_cast<std::uint32_t>(counts.depth - 1));
      measure_all();
    }
  }

  MixingGraph copy() {
    other_work_ += 8 * circuit_.mixers();
    return circuit_.graph();
  }

  [[nodiscard]] std::uint32_t depth() const {
    std::uint32_t most = 0;
    for (PartId r = circuit_.first_reservoir(); r < circuit_.first_mixer(); ++r) {
      most = std::max(most, gauge_.depth(circuit_.source(2 * r)));
    }
    return most;
  }

  /// Of the targets whose tolerance is to be the tightest.
  [[nodiscard]] double worst_usage() const {
    double worst = 0;
    for (PartId r = circuit_.first_reservoir(); r < circuit_.first_mixer(); ++r) {
      if (problem_.targets[circuit_.target_of(r)].tightest) {
        worst = std::max(worst, gauge_.reading(r).usage);
      }
    }
    return worst;
  }

  void measure_all() {
    size_ = size();
    failing_ = 0;
    penalty_ = risk_ = 0;
    for (PartId r = circuit_.first_reservoir(); r < circuit_.first_mixer(); ++r) {
      const Reading& reading = gauge_.measure(r);
      failing_ += reading.penalty > 0 ? 1 : 0;
      penalty_ += charge(r, reading);
      risk_ += risk_of(reading);
    }
    gauge_.commit();
  }

  const Problem& problem_;
  const Aim& aim_;
  const AnnealOptions& options_;
  std::array<Cost, 5> order_;
  Prices prices_;
  Random random_;
  Circuit circuit_;
  Gauge gauge_;
  Mover mover_;
  PlanarityTest planarity_;
  StepOrder steps_{circuit_, problem_};

  double input_share_ = 1;
  double heat_ = 0;
  double strictness_ = 1;
  /// The price of strain; 0 if there is no device.
  double caution_ = 0;
  /// A risk that would do for each of the few reservoirs that mostly have it all.
  double slight_risk_ = 1;
  /// The replicates of a target form a ring.
  std::vector<PartId> siblings_ = indices(circuit_.first_mixer());
  /// A factor on each reservoir's penalty, and on the price of passing a limit.
  std::vector<double> boosts_;
  double excess_boost_ = 1;

  Size size_;
  std::uint32_t failing_ = 0;
  /// The sums of the reservoirs' charges and risks.
  double penalty_ = 0;
  double risk_ = 0;
  /// The nominal charges of the reservoirs that a move affects.
  std::vector<double> least_;
  std::int64_t other_work_ = 0;

  std::array<std::int64_t, 5> best_costs_ = {};
  double best_risk_ = HUGE_VAL;
  /// The tightest tolerance has come to 0, so only the costs are left to lower.
  bool is_exact_ = false;
  Annealed result_;
};

}  // namespace

Annealed anneal(const MixingGraph& start, const Problem& problem, const Goals& goals,
                const Aim& aim, const AnnealOptions& options, Budget budget) {
  return Annealer(start, problem, goals, aim, options).run(budget);
}

}  // namespace mixgraph::robust
