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
#include "mixgraph/search/beams/priced_search.h"
#include "mixgraph/search/beams/residuals.h"

namespace mixgraph {
namespace {

/// Over the square of the residuals: how many multiples of one target's finest bit are tried as a
/// partial pour. Each further target in the pour quarters it.
constexpr std::size_t partial_pours = 400;
/// A move changes three residuals, and each may gain a twin.
constexpr int most_new_twins = 3;
/// Past so many fluids a state has too many pairs to try, and the beam is too narrow to win.
constexpr std::size_t max_poured_fluids = 32;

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

/// Its items are the residuals, by rising amount.
struct Residuals {
  std::uint32_t size = 0;
  /// Those that are sure to be needed, and their price.
  std::uint32_t inputs = 0;
  std::int64_t cost = 0;
};

/// A mixer that takes so much from the residuals at two places.
struct Pour {
  std::uint32_t parent;
  std::uint16_t a;
  std::uint16_t b;
  Amount poured;
};

class Pourer final : public PricedSearch<Residuals, Residual, Pour> {
 public:
  /// A fluid starts as one residual, and is split among the targets on the way.
  Pourer(const Problem& problem, const PricedBeam& options)
      : PricedSearch(problem, options,
                     problem.fluids.size() * (problem.targets.size() + 1) / 2 + 3),
        packing_(problem.targets.size(), options.bits) {}

 private:
  [[nodiscard]] int price_of(Residual residual) const {
    return residual.kind < Residual::first_fluid
               ? 0
               : options_.prices.fluids[residual.kind - Residual::first_fluid];
  }

  [[nodiscard]] int burden(Residual residual) const {
    if (residual.amount == 0) return 0;
    return residual_weight_ + share_weight_ * std::popcount(packing_.units(residual.amount)) +
           set_bit_weight_ * std::popcount(Amount{residual.amount}) +
           fine_bit_weight_ * packing_.places(residual.amount) +
           (residual.kind == Residual::half_used ? half_used_weight_ : 0);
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
  void weigh(std::span<const Residual> residuals, const Residuals& state, const Pour& move) {
    std::uint64_t hash = static_cast<std::uint64_t>(state.cost) + options_.seed;
    Amount all_bits = 0;
    Amount unpaired = 0;
    int promise = -toll(state);
    for (const Residual residual : residuals) {
      hash += hash_of(residual);
      all_bits |= residual.amount;
      promise += (residual.amount == unpaired ? twin_weight_ : 0) - burden(residual);
      unpaired = residual.amount == unpaired ? 0 : residual.amount;
    }
    promise -= stuck_weight_ * stuck(residuals);
    // A mixer does away with at most one residual, but for the last of a target; or with two of the
    // finest amounts.
    const int places = packing_.places(all_bits);
    const auto finest = std::ranges::count(
        residuals, places, [&](Residual residual) { return packing_.places(residual.amount); });
    const std::int64_t still = std::max(
        std::ssize(residuals) - std::popcount(packing_.units(all_bits)), finest / 2 + places - 1);
    if (could_win(state, generations_.size() + 1 + static_cast<std::size_t>(still))) {
      shortlist_.keep(state.inputs % state_groups, promise - finest_bit_weight_ * places, hash,
                      move);
    }
  }

  [[nodiscard]] bool could_win(const Residuals& state, std::size_t mixers) const {
    return state.cost + options_.prices.mixer * static_cast<std::int64_t>(mixers) < to_beat_;
  }

  [[nodiscard]] int toll(const Residuals& state) const {
    return static_cast<int>(state.cost * input_weight_ / dearest_);
  }

  /// With a tolerance, there are many first states.
  void start(Budget& budget) override {
    std::vector<Ratios> ratios;
    double choices = 1;
    for (const Target& target : problem_.targets) {
      choices *= ratios.emplace_back(window_of(target, problem_), options_.bits).count();
    }
    const std::uint32_t tries = first_states(choices);
    for (std::uint32_t s = 0; s < tries; ++s) {
      std::vector<Amount> amounts(problem_.fluids.size());
      for (std::size_t t = 0; t < ratios.size(); ++t) {
        for (std::size_t f = 0; const Word part : ratios[t].draw(random_)) {
          amounts[f++] |= packing_.of(t, static_cast<std::uint64_t>(part));
        }
      }
      Residuals& state = states_.emplace_back();
      items_.resize(states_.size() * stride_);
      for (const std::uint32_t f :
           order_by(amounts.size(), [&](std::uint32_t fluid) { return amounts[fluid]; })) {
        if (amounts[f] == 0) continue;
        const Residual residual{amounts[f], Residual::first_fluid + f};
        items_[s * stride_ + state.size++] = residual;
        state.cost += price_of(residual);
      }
      state.inputs = state.size;
      budget.spend(20 + 6 * std::ssize(amounts) * std::ssize(ratios));
    }
    starts_ = items_;
  }

  std::int64_t expand(std::uint32_t parent) override {
    const std::span<const Residual> residuals = items_of(parent);
    hope_ = twin_weight_ * most_new_twins;
    Amount all_bits = 0;
    for (std::size_t i = 0; i < residuals.size(); ++i) {
      hope_ += (i > 0 && residuals[i].amount == residuals[i - 1].amount ? twin_weight_ : 0) -
               burden(residuals[i]);
      all_bits |= residuals[i].amount;
    }
    hope_ -= finest_bit_weight_ * (packing_.places(all_bits) - 1);
    const Amount units = packing_.units(all_bits);
    std::int64_t work = 5 + std::ssize(residuals);
    const auto count = static_cast<std::uint16_t>(residuals.size());
    for (std::uint16_t a = 0; a < count; ++a) {
      for (std::uint16_t b = a + 1; b < count; ++b) {
        const Pour most{parent, a, b, packing_.least(residuals[a].amount, residuals[b].amount)};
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
  int attempt_less(Pour move, Amount units) {
    const std::span<const Residual> residuals = items_of(move.parent);
    if (residuals.size() > few_items) {
      units &= residuals[move.a].amount & residuals[move.b].amount;
    }
    const Amount most = move.poured;
    const std::size_t steps = 1 + (partial_pours >> 2 * (std::popcount(units | 1) - 1)) /
                                      (residuals.size() * residuals.size());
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

  int attempt(const Pour& move) {
    const std::span<const Residual> residuals = items_of(move.parent);
    int hope = hope_ - burden(mixed(move.poured));
    for (const Residual residual : {residuals[move.a], residuals[move.b]}) {
      if (residual.amount != move.poured && residual.kind == Residual::half_used) return 1;
      hope += burden(residual) - burden(residual.less(move.poured));
    }
    const Residuals state = after(move);
    if (state.size > stride_ || !could_win(state, generations_.size() + 1)) return 2;
    if (state.size == 0) {
      finish(move);
      return 300 + 100 * static_cast<int>(generations_.size());
    }
    if (!shortlist_.may_keep(state.inputs % state_groups, hope - toll(state))) return 3;
    child_.clear();
    pour(residuals, move, child_);
    weigh(child_, state, move);
    return 6 + 3 * static_cast<int>(residuals.size()) / 2;
  }

  [[nodiscard]] Residuals after(const Pour& move) const {
    Residuals state = states_[move.parent];
    state.size += mixed(move.poured).amount == 0 ? 0 : 1;
    for (const std::size_t place : {move.a, move.b}) {
      const Residual residual = items_of(move.parent)[place];
      if (residual.amount == move.poured) {
        --state.size;
      } else if (residual.kind >= Residual::first_fluid) {
        ++state.inputs;
        state.cost += price_of(residual);
      }
    }
    return state;
  }

  /// Appends the residuals that a move leaves.
  void pour(std::span<const Residual> residuals, const Pour& move,
            std::vector<Residual>& result) const {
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
    }
  }

  Residuals apply(const Pour& move, std::vector<Residual>& items) const override {
    pour(items_of(move.parent), move, items);
    return after(move);
  }

  /// A target of more than two droplets repeats some mixers, so only the graph tells its cost.
  void finish(const Pour& last) {
    const std::vector<Pour> moves = trail_to(last, generations_);
    std::vector<std::pair<Amount, RecipeId>> makers;
    for (const Residual residual :
         std::span(starts_).subspan(moves.back().parent * stride_, stride_)) {
      if (residual.amount == 0) break;
      makers.emplace_back(Amount{residual.amount}, residual.kind - Residual::first_fluid);
    }
    Recipes recipes(problem_.fluids.size());
    std::vector<Order> orders;
    for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
      const RecipeId made = recipes.mix(makers[move->a].second, makers[move->b].second);
      for (std::uint32_t t = 0; t < problem_.targets.size(); ++t) {
        if ((packing_.whole(2 * move->poured) & packing_.present(packing_.of(t, 1))) == 0) continue;
        orders.push_back({made, t, problem_.targets[t].droplets});
      }
      for (const std::size_t place : {move->a, move->b}) makers[place].first -= move->poured;
      makers.emplace_back(Amount{mixed(move->poured).amount}, made);
      std::erase_if(makers, [](const auto& maker) { return maker.first == 0; });
      sort_by(makers, &std::pair<Amount, RecipeId>::first);
    }
    offer(recipes.graph(orders));
  }

  Packing packing_;
  std::int64_t dearest_ = std::ranges::max(options_.prices.fluids);

  // What each trait takes from a state's promise, where the dearest input takes 100.
  /// A residual takes a mixer to clear, and more the more targets it serves, the more bits it has
  /// set and the finer they are.
  int residual_weight_ = vary(40);
  int share_weight_ = vary(30);
  int set_bit_weight_ = vary(20);
  int fine_bit_weight_ = vary(14);
  /// A mixer's last half must be poured whole, so it is stuck until another residual can match it.
  int half_used_weight_ = vary(40);
  int stuck_weight_ = vary(120);
  /// Each place of the finest share takes a level of mixers.
  int finest_bit_weight_ = vary(70);
  /// This one adds, since one mixer clears two equal residuals.
  int twin_weight_ = vary(40);
  int input_weight_ = vary(100);

  std::vector<Residual> starts_;
  std::vector<Residual> child_;
  /// The most promise that the state being expanded passes on, but for the residuals that a move
  /// changes.
  int hope_ = 0;
};

}  // namespace

bool can_pour(const Problem& problem, std::size_t bits) {
  const auto may_be_pure = [&](const Target& target) {
    return ratio_in(window_of(target, problem), 0).has_value();
  };
  return problem.fluids.size() <= max_poured_fluids &&
         Packing::fits(problem.targets.size(), bits) &&
         std::ranges::none_of(problem.targets, may_be_pure);
}

MixingGraph mix_by_pouring(const Problem& problem, const PricedBeam& options, Budget& budget) {
  return Pourer(problem, options).run(budget);
}

}  // namespace mixgraph
