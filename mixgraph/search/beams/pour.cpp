// A beam search for a few blends of any number of fluids.
//
// It follows each part's residual: the share of a droplet that it must still send to each target. A
// fluid's starts as its shares of the targets. A mixer takes the same amount from two residuals,
// and gets one of twice as much. A mixer can be poured from twice, and a fluid once for each
// dispenser. A residual that holds a whole droplet of a target serves it. So the search never looks
// at a concentration.
#include <algorithm>
#include <bit>
#include <numeric>
#include <span>
#include <vector>

#include "mixgraph/core/recipes.h"
#include "mixgraph/core/shares.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/search/beams/beams.h"
#include "mixgraph/search/beams/residuals.h"
#include "mixgraph/search/beams/shortlist.h"

namespace mixgraph {
namespace {

/// Draws ratios within a target's window. Round parts and equal parts are the likeliest.
class Ratios {
 public:
  /// The window must hold a ratio of `bits` bits.
  Ratios(const Window& window, std::size_t bits) : bits_(static_cast<int>(bits)) {
    for (std::size_t f = 0; f < window.low.size(); ++f) {
      low_.push_back(round_up(window.low[f] << bits).get_si());
      high_.push_back(round_down(window.high[f] << bits).get_si());
    }
    order_ = order_by(low_.size(), [&](std::size_t f) { return high_[f] - low_[f]; });
  }

  /// About how many there are.
  [[nodiscard]] double count() const {
    double product = 1;
    for (const std::size_t f : std::span(order_).first(order_.size() - 1)) {
      product = std::min(1e18, product * static_cast<double>(high_[f] - low_[f] + 1));
    }
    return product;
  }

  std::vector<Word> draw(Random& random) const {
    std::vector<Word> parts(low_.size());
    Word left = Word{1} << bits_;
    Word least = std::reduce(low_.begin(), low_.end());
    Word most = std::reduce(high_.begin(), high_.end());
    for (const std::size_t f : order_) {
      least -= low_[f];
      most -= high_[f];
      const Word low = std::max(low_[f], left - most);
      const Word high = std::min(high_[f], left - least);
      const Word part = draw_round(low, high, random);
      const Word like = parts[random.below(parts.size())] << random.below(2);
      left -= parts[f] = low <= like && like <= high && random.percent(50) ? like : part;
    }
    return parts;
  }

 private:
  int bits_;
  std::vector<Word> low_;
  std::vector<Word> high_;
  /// The fluid with the most room comes last, and takes up the rest.
  Indices order_;
};

class Pourer {
 public:
  Pourer(const Problem& problem, const PricedBeam& options)
      : problem_(problem),
        options_(options),
        random_(options.seed),
        packing_(problem.targets.size(), options.bits),
        stride_(problem.fluids.size() * (problem.targets.size() + 1) / 2 + 3),
        shortlist_(std::vector(groups, width_), 8 * groups * width_) {}

  MixingGraph run(Budget& budget) {
    start(budget);
    while (!states_.empty() && generations_.size() < options_.max_mixers && !budget.exhausted()) {
      for (std::uint32_t s = 0; s < states_.size(); ++s) budget.spend(expand(s));
      advance();
      budget.spend(std::ssize(residuals_) + 10 * std::ssize(states_));
    }
    return std::move(best_);
  }

 private:
  static constexpr std::size_t groups = PricedBeam::groups;

  /// How much each trait of a state takes from its promise; or for twins, adds.
  struct Weights {
    int residual;
    int share;
    int set_bit;
    int fine_bit;
    int half_used;
    int stuck;
    int finest_bit;
    int twin;
    int input;
  };

  /// Its residuals stand in `residuals_`, by rising amount.
  struct State {
    std::uint32_t residuals = 0;
    /// Those that are sure to be needed, and their price.
    std::uint32_t inputs = 0;
    std::int64_t cost = 0;
  };

  struct Move {
    std::uint32_t parent;
    std::uint16_t a;
    std::uint16_t b;
    Amount poured;
  };

  [[nodiscard]] std::span<const Residual> residuals_of(std::uint32_t state) const {
    return std::span(residuals_).subspan(state * stride_, states_[state].residuals);
  }

  [[nodiscard]] int price_of(Residual residual) const {
    return residual.kind < Residual::first_fluid
               ? 0
               : options_.prices.fluids[residual.kind - Residual::first_fluid];
  }

  [[nodiscard]] int burden(Residual residual) const {
    if (residual.amount == 0) return 0;
    return weights_.residual + weights_.share * std::popcount(packing_.units(residual.amount)) +
           weights_.set_bit * std::popcount(Amount{residual.amount}) +
           weights_.fine_bit * packing_.places(residual.amount) +
           (residual.kind == Residual::half_used ? weights_.half_used : 0);
  }

  /// Fluids of one price are alike.
  [[nodiscard]] std::uint64_t hash_of(Residual residual) const {
    return scramble(std::uint64_t{residual.amount} * 3 + std::min<std::uint64_t>(residual.kind, 2) +
                    (static_cast<std::uint64_t>(price_of(residual)) << 40));
  }

  /// The half-used residuals that no other can match, and that must wait for one to grow.
  [[nodiscard]] int stuck(std::span<const Residual> residuals) const {
    int count = 0;
    for (const Residual& residual : residuals) {
      const auto matches = [&](const Residual& other) {
        return &other != &residual &&
               packing_.least(residual.amount, other.amount) == residual.amount;
      };
      if (residual.kind == Residual::half_used &&
          std::none_of(residuals.rbegin(), residuals.rend(), matches)) {
        ++count;
      }
    }
    return count;
  }

  /// Files a state if it is promising, and could still cost less than the best.
  void weigh(std::span<const Residual> residuals, const State& state, const Move& move) {
    std::uint64_t hash = static_cast<std::uint64_t>(state.cost) + options_.seed;
    Amount all_bits = 0;
    Amount unpaired = 0;
    int promise = -toll(state);
    for (const Residual residual : residuals) {
      hash += hash_of(residual);
      all_bits |= residual.amount;
      promise += (residual.amount == unpaired ? weights_.twin : 0) - burden(residual);
      unpaired = residual.amount == unpaired ? 0 : residual.amount;
    }
    promise -= weights_.stuck * stuck(residuals);
    // A mixer does away with at most one residual, but for the last of a target; or with two of the
    // finest amounts.
    const int places = packing_.places(all_bits);
    const auto finest = std::ranges::count(
        residuals, places, [&](Residual residual) { return packing_.places(residual.amount); });
    const std::int64_t still = std::max(
        std::ssize(residuals) - std::popcount(packing_.units(all_bits)), finest / 2 + places - 1);
    if (could_win(state, generations_.size() + 1 + static_cast<std::size_t>(still))) {
      shortlist_.keep(state.inputs % groups, promise - weights_.finest_bit * places, hash, move);
    }
  }

  [[nodiscard]] bool could_win(const State& state, std::size_t mixers) const {
    return state.cost + options_.prices.mixer * static_cast<std::int64_t>(mixers) < to_beat_;
  }

  [[nodiscard]] int toll(const State& state) const {
    return static_cast<int>(state.cost * weights_.input / dearest_);
  }

  /// With a tolerance, there are many first states.
  void start(Budget& budget) {
    std::vector<Ratios> ratios;
    double choices = 1;
    for (const Target& target : problem_.targets) {
      choices *= ratios.emplace_back(window_of(target, problem_), options_.bits).count();
    }
    const std::uint32_t tries = PricedBeam::first_states(choices, width_);
    for (std::uint32_t s = 0; s < tries; ++s) {
      std::vector<Amount> amounts(problem_.fluids.size());
      for (std::size_t t = 0; t < ratios.size(); ++t) {
        for (std::size_t f = 0; const Word part : ratios[t].draw(random_)) {
          amounts[f++] |= packing_.of(t, static_cast<std::uint64_t>(part));
        }
      }
      State& state = states_.emplace_back();
      residuals_.resize(states_.size() * stride_);
      for (const std::uint32_t f :
           order_by(amounts.size(), [&](std::uint32_t fluid) { return amounts[fluid]; })) {
        if (amounts[f] == 0) continue;
        const Residual residual{amounts[f], Residual::first_fluid + f};
        residuals_[s * stride_ + state.residuals++] = residual;
        state.cost += price_of(residual);
      }
      state.inputs = state.residuals;
      budget.spend(20 + 6 * std::ssize(amounts) * std::ssize(ratios));
    }
    starts_ = residuals_;
  }

  /// Returns its work.
  std::int64_t expand(std::uint32_t parent) {
    const std::span<const Residual> residuals = residuals_of(parent);
    hope_ = weights_.twin * 3;
    Amount all_bits = 0;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      hope_ += (i > 0 && residuals[i].amount == residuals[i - 1].amount ? weights_.twin : 0) -
               burden(residuals[i]);
      all_bits |= residuals[i].amount;
    }
    hope_ -= weights_.finest_bit * (packing_.places(all_bits) - 1);
    const Amount units = packing_.units(all_bits);
    std::int64_t work = 5 + std::ssize(residuals);
    const auto count = static_cast<std::uint16_t>(residuals.size());
    for (std::uint16_t a = 0; a < count; ++a) {
      for (std::uint16_t b = a + 1; b < count; ++b) {
        const Move most{parent, a, b, packing_.least(residuals[a].amount, residuals[b].amount)};
        if (most.poured == 0) continue;
        work += attempt(most);
        if (residuals.size() < stride_ && residuals[a].kind != Residual::half_used &&
            residuals[b].kind != Residual::half_used) {
          work += attempt_less(most, units & packing_.present(most.poured));
        }
      }
    }
    return work;
  }

  /// Leaves something in both residuals. Among many residuals that is only worth it to clear the
  /// finest bits.
  int attempt_less(Move move, Amount units) {
    const std::span<const Residual> residuals = residuals_of(move.parent);
    if (residuals.size() > PricedBeam::few_numbers) {
      units &= residuals[move.a].amount & residuals[move.b].amount;
    }
    const Amount most = move.poured;
    const std::size_t steps =
        1 + (400 >> 2 * (std::popcount(units | 1) - 1)) / (residuals.size() * residuals.size());
    int work = 0;
    for (Amount step = units; step != 0; step = (step - 1) & units) {
      move.poured = most & packing_.present(step);
      if (move.poured != most) work += attempt(move);
      move.poured = step;
      for (std::size_t i = 0;
           i < steps && move.poured != most && packing_.least(move.poured, most) == move.poured;
           ++i) {
        work += attempt(move);
        move.poured += step;
      }
    }
    return work;
  }

  /// The residual of a new mixer, less what goes straight to a target.
  [[nodiscard]] Residual mixed(Amount poured) const {
    const Residual residual{2 * poured, Residual::fresh};
    return packing_.whole(residual.amount) == 0 ? residual
                                                : residual.less(packing_.whole(residual.amount));
  }

  int attempt(const Move& move) {
    const std::span<const Residual> residuals = residuals_of(move.parent);
    int hope = hope_ - burden(mixed(move.poured));
    for (const Residual residual : {residuals[move.a], residuals[move.b]}) {
      if (residual.amount != move.poured && residual.kind == Residual::half_used) return 1;
      hope += burden(residual) - burden(residual.less(move.poured));
    }
    const State state = after(move);
    if (state.residuals > stride_ || !could_win(state, generations_.size() + 1)) return 2;
    if (state.residuals == 0) {
      finish(move);
      return 300 + 100 * static_cast<int>(generations_.size());
    }
    if (!shortlist_.may_keep(state.inputs % groups, hope - toll(state))) return 3;
    child_.clear();
    pour(residuals, move, child_);
    weigh(child_, state, move);
    return 6 + 3 * static_cast<int>(residuals.size()) / 2;
  }

  [[nodiscard]] State after(const Move& move) const {
    State state = states_[move.parent];
    state.residuals += mixed(move.poured).amount == 0 ? 0 : 1;
    for (const std::size_t place : {move.a, move.b}) {
      const Residual residual = residuals_of(move.parent)[place];
      if (residual.amount == move.poured) {
        --state.residuals;
      } else if (residual.kind >= Residual::first_fluid) {
        ++state.inputs;
        state.cost += price_of(residual);
      }
    }
    return state;
  }

  /// Appends the residuals that a move leaves. `placed` learns where each comes from and goes to.
  template <class Placed = void (*)(std::size_t, std::size_t)>
  void pour(
      std::span<const Residual> residuals, const Move& move, std::vector<Residual>& result,
      Placed placed = [](std::size_t, std::size_t) {}) const {
    const std::size_t base = result.size();
    for (std::size_t i = 0; i <= residuals.size(); ++i) {
      const Residual residual =
          i == residuals.size()
              ? mixed(move.poured)
              : (i == move.a || i == move.b ? residuals[i].less(move.poured) : residuals[i]);
      if (residual.amount == 0) continue;
      std::size_t place = result.size();
      for (result.push_back(residual); place > base && result[place - 1].amount > residual.amount;
           --place) {
        std::swap(result[place - 1], result[place]);
      }
      placed(i, place - base);
    }
  }

  void advance() {
    std::vector<State> states;
    std::vector<Residual> residuals;
    for (const Move& move : generations_.emplace_back(shortlist_.take())) {
      states.push_back(after(move));
      pour(residuals_of(move.parent), move, residuals);
      residuals.resize(states.size() * stride_);
    }
    states_.swap(states);
    residuals_.swap(residuals);
  }

  /// A target of more than two droplets repeats some mixers, so only the graph tells its cost.
  void finish(const Move& last) {
    const std::vector<Move> moves = trail_to(last, generations_);
    std::vector<Residual> residuals;
    std::vector<RecipeId> makers;
    for (const Residual residual :
         std::span(starts_).subspan(moves.back().parent * stride_, stride_)) {
      if (residual.amount == 0) break;
      residuals.push_back(residual);
      makers.push_back(residual.kind - Residual::first_fluid);
    }
    Recipes recipes(problem_.fluids.size());
    std::vector<Order> orders;
    for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
      makers.push_back(recipes.mix(makers[move->a], makers[move->b]));
      for (std::uint32_t t = 0; t < problem_.targets.size(); ++t) {
        if ((packing_.whole(2 * move->poured) & packing_.present(packing_.of(t, 1))) == 0) continue;
        orders.push_back({makers.back(), t, problem_.targets[t].droplets});
      }
      const std::vector<RecipeId> former = std::exchange(makers, {});
      pour(std::exchange(residuals, {}), *move, residuals, [&](std::size_t from, std::size_t to) {
        makers.insert(makers.begin() + static_cast<long>(to), former[from]);
      });
    }
    MixingGraph graph = recipes.graph(orders);
    if (const std::int64_t cost = options_.prices.of(graph); cost < to_beat_) {
      to_beat_ = cost;
      best_ = std::move(graph);
    }
  }

  const Problem& problem_;
  const PricedBeam& options_;
  Random random_;
  Packing packing_;
  /// The most residuals of a state.
  std::size_t stride_;
  std::size_t width_ = options_.width(stride_);
  Shortlist<Move> shortlist_;
  std::int64_t to_beat_ = options_.cost_to_beat;
  std::int64_t dearest_ = std::ranges::max(options_.prices.fluids);
  Weights weights_ = {.residual = draw_near(40, random_),
                      .share = draw_near(30, random_),
                      .set_bit = draw_near(20, random_),
                      .fine_bit = draw_near(14, random_),
                      .half_used = draw_near(40, random_),
                      .stuck = draw_near(120, random_),
                      .finest_bit = draw_near(70, random_),
                      .twin = draw_near(40, random_),
                      .input = draw_near(100, random_)};
  std::vector<State> states_;
  std::vector<Residual> residuals_;
  std::vector<Residual> starts_;
  std::vector<Residual> child_;
  /// The most promise that the state being expanded passes on, but for the residuals that a move
  /// changes.
  int hope_ = 0;
  /// The move that made each state of each generation.
  std::vector<std::vector<Move>> generations_;
  MixingGraph best_;
};

}  // namespace

bool can_pour(const Problem& problem, std::size_t bits) {
  const auto may_be_pure = [&](const Target& target) {
    return ratio_in(window_of(target, problem), 0).has_value();
  };
  return problem.fluids.size() <= 32 && Packing::fits(problem.targets.size(), bits) &&
         std::ranges::none_of(problem.targets, may_be_pure);
}

MixingGraph mix_by_pouring(const Problem& problem, const PricedBeam& options, Budget& budget) {
  return Pourer(problem, options).run(budget);
}

}  // namespace mixgraph
