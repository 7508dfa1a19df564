#include "mixgraph/dilution/pour.h"

#include <algorithm>
#include <array>
#include <bit>
#include <numeric>
#include <span>

#include "mixgraph/dilution/shortlist.h"
#include "mixgraph/recipes.h"
#include "mixgraph/shares.h"
#include "mixgraph/word.h"

namespace mixgraph {
namespace {

struct Cup {
  static constexpr std::uint32_t half_used = 0;
  static constexpr std::uint32_t fresh = 1;
  static constexpr std::uint32_t first_fluid = 2;

  std::uint64_t amount : 54;
  std::uint64_t kind : 10;

  [[nodiscard]] int zeros() const { return std::countr_zero(std::uint64_t{amount}); }
  [[nodiscard]] Cup less(std::uint64_t poured) const {
    return {amount - poured, kind == fresh ? half_used : kind};
  }
};

/// A ratio within the window, by chance. Round parts and equal parts are the likeliest.
class Ratios {
 public:
  Ratios(const Window& window, std::size_t bits) : bits_(static_cast<int>(bits)) {
    for (std::size_t f = 0; f < window.low.size(); ++f) {
      low_.push_back(round_up(window.low[f] << bits).get_ui());
      high_.push_back(round_down(window.high[f] << bits).get_ui());
    }
    order_.resize(low_.size());
    std::iota(order_.begin(), order_.end(), 0);
    std::ranges::stable_sort(order_, {}, [&](std::size_t f) { return high_[f] - low_[f]; });
  }

  /// About how many there are.
  [[nodiscard]] double count() const {
    double product = 1;
    for (const std::size_t f : std::span(order_).first(order_.size() - 1)) {
      product = std::min(1e18, product * static_cast<double>(high_[f] - low_[f] + 1));
    }
    return product;
  }

  std::vector<std::uint64_t> draw(Random& random) const {
    std::vector<std::uint64_t> parts(low_.size());
    std::uint64_t left = std::uint64_t{1} << bits_;
    std::uint64_t least = std::reduce(low_.begin(), low_.end());
    std::uint64_t most = std::reduce(high_.begin(), high_.end());
    for (const std::size_t f : order_) {
      least -= low_[f];
      most -= high_[f];
      const std::uint64_t low = std::max(low_[f], left - std::min(left, most));
      const std::uint64_t high = std::min(high_[f], left - least);
      const auto part = static_cast<std::uint64_t>(
          draw_round(static_cast<Word>(low), static_cast<Word>(high), random));
      const std::uint64_t like = parts[random.below(parts.size())] << random.below(2);
      left -= parts[f] = low <= like && like <= high && random.percent(50) ? like : part;
    }
    return parts;
  }

 private:
  int bits_;
  std::vector<std::uint64_t> low_;
  std::vector<std::uint64_t> high_;
  /// The fluid with the most room comes last, and takes up the rest.
  std::vector<std::size_t> order_;
};

class Pourer {
 public:
  Pourer(const Problem& problem, std::uint32_t target, const PricedBeam& options)
      : problem_(problem),
        target_(target),
        options_(options),
        random_(options.seed),
        bits_(static_cast<int>(options.bits)),
        stride_(problem.fluids.size() + 3),
        shortlist_(std::vector(groups, width_), 8 * groups * width_) {}

  MixingGraph run(Budget& budget) {
    start(budget);
    if (states_[0].cups == 1)
      return graph_of(Recipes(problem_.fluids.size()), cups_[0].kind - Cup::first_fluid);
    while (!states_.empty() && layers_.size() < options_.most_mixers && !budget.exhausted()) {
      for (std::uint32_t s = 0; s < states_.size(); ++s) budget.spend(expand(s));
      advance();
      budget.spend(std::ssize(cups_) + 10 * std::ssize(states_));
    }
    return std::move(best_);
  }

 private:
  static constexpr std::size_t groups = PricedBeam::groups;

  /// How much each trait of a state takes from its promise; or for twins, adds.
  struct Weights {
    int cup;
    int set_bit;
    int fine_bit;
    int half_used;
    int finest_bit;
    int twin;
    int input;
  };

  /// Its cups stand in `cups_`, by rising amount.
  struct State {
    std::uint32_t cups = 0;
    /// Those that are sure to be needed, and their price.
    std::uint32_t inputs = 0;
    std::int64_t cost = 0;
  };

  struct Move {
    std::uint32_t parent;
    std::uint16_t a;
    std::uint16_t b;
    std::uint64_t poured;
  };

  [[nodiscard]] std::span<const Cup> cups_of(std::uint32_t state) const {
    return std::span(cups_).subspan(state * stride_, states_[state].cups);
  }

  [[nodiscard]] int price_of(Cup cup) const {
    return cup.kind < Cup::first_fluid ? 0 : options_.prices.fluids[cup.kind - Cup::first_fluid];
  }

  [[nodiscard]] int burden(Cup cup) const {
    if (cup.amount == 0) return 0;
    return weights_.cup + weights_.set_bit * std::popcount(std::uint64_t{cup.amount}) +
           weights_.fine_bit * (bits_ - cup.zeros()) +
           (cup.kind == Cup::half_used ? weights_.half_used : 0);
  }

  /// Fluids of one price are alike.
  [[nodiscard]] std::uint64_t hash_of(Cup cup) const {
    return scramble(std::uint64_t{cup.amount} * 3 + std::min<std::uint64_t>(cup.kind, 2) +
                    (static_cast<std::uint64_t>(price_of(cup)) << 40));
  }

  /// Files a state if it is promising, and could still cost less than the best.
  void weigh(std::span<const Cup> cups, const State& state, std::size_t mixers, const Move& move) {
    std::uint64_t hash = static_cast<std::uint64_t>(state.cost) + options_.seed;
    std::uint64_t all_bits = 0;
    std::uint64_t unpaired = 0;
    int promise = -toll(state);
    for (const Cup cup : cups) {
      hash += hash_of(cup);
      all_bits |= cup.amount;
      promise += (cup.amount == unpaired ? weights_.twin : 0) - burden(cup);
      unpaired = cup.amount == unpaired ? 0 : cup.amount;
    }
    // A mixer does away with at most one cup, or with two of the finest amounts.
    const int zeros = std::countr_zero(all_bits);
    const auto finest = std::ranges::count(cups, zeros, &Cup::zeros);
    const std::int64_t still = std::max(std::ssize(cups), finest / 2 + bits_ - zeros) - 1;
    if (state.cost + options_.prices.mixer * (static_cast<std::int64_t>(mixers) + still) >=
        to_beat_) {
      return;
    }
    shortlist_.keep(state.inputs % groups, promise - weights_.finest_bit * (bits_ - zeros), hash,
                    move);
  }

  [[nodiscard]] int toll(const State& state) const {
    return static_cast<int>(state.cost * weights_.input / dearest_);
  }

  /// With a tolerance, there are many first states.
  void start(Budget& budget) {
    const Ratios ratios(window_of(problem_.targets[target_], problem_), options_.bits);
    const auto tries = static_cast<std::uint32_t>(
        std::min(4 * ratios.count(), static_cast<double>(2 * groups * width_)));
    for (std::uint32_t s = 0; s < tries; ++s) {
      State& state = states_.emplace_back();
      cups_.resize(states_.size() * stride_);
      const std::vector<std::uint64_t> parts = ratios.draw(random_);
      for (std::uint32_t f = 0; f < parts.size(); ++f) {
        if (parts[f] == 0) continue;
        state.cost +=
            price_of(cups_[s * stride_ + state.cups++] = {parts[f], Cup::first_fluid + f});
      }
      state.inputs = state.cups;
      std::ranges::stable_sort(std::span(cups_).subspan(s * stride_, state.cups), {},
                               [](Cup cup) -> std::uint64_t { return cup.amount; });
      budget.spend(20 + 6 * std::ssize(parts));
    }
    starts_ = cups_;
  }

  /// Returns its work.
  std::int64_t expand(std::uint32_t parent) {
    const std::span<const Cup> cups = cups_of(parent);
    hope_ = weights_.twin * 3;
    std::uint64_t all_bits = 0;
    for (std::size_t i = 0; i < cups.size(); ++i) {
      hope_ +=
          (i > 0 && cups[i].amount == cups[i - 1].amount ? weights_.twin : 0) - burden(cups[i]);
      all_bits |= cups[i].amount;
    }
    hope_ -= weights_.finest_bit * (bits_ - std::countr_zero(all_bits) - 1);
    const std::uint64_t unit = all_bits & -all_bits;
    std::int64_t work = 5 + std::ssize(cups);
    for (std::uint16_t a = 0; a < cups.size(); ++a) {
      for (std::uint16_t b = a + 1; b < cups.size(); ++b) {
        work += attempt({parent, a, b, cups[a].amount});
        if (cups.size() < stride_ && cups[a].kind != Cup::half_used &&
            cups[b].kind != Cup::half_used) {
          work += attempt_parts({parent, a, b, 0}, unit);
        }
      }
    }
    return work;
  }

  /// Leaves something in both cups. Among many cups that is only worth it to clear the finest bit.
  int attempt_parts(Move move, std::uint64_t unit) {
    const std::span<const Cup> cups = cups_of(move.parent);
    if ((cups[move.a].amount & cups[move.b].amount & unit) == 0 && cups.size() > 6) return 0;
    const std::uint64_t most = std::min<std::uint64_t>(
        cups[move.a].amount - 1, unit * (1 + 400 / (cups.size() * cups.size())));
    int work = 0;
    for (move.poured = unit; move.poured <= most; move.poured += unit) work += attempt(move);
    return work;
  }

  int attempt(const Move& move) {
    const std::span<const Cup> cups = cups_of(move.parent);
    const Cup first = cups[move.a];
    const Cup second = cups[move.b];
    if (second.amount > move.poured && second.kind == Cup::half_used) return 0;
    const State state = after(move);
    const int hope = hope_ - toll(state) + burden(first) + burden(second) -
                     burden(first.less(move.poured)) - burden(second.less(move.poured)) -
                     burden({2 * move.poured, Cup::fresh});
    if (state.cups > 1 &&
        (state.cost >= to_beat_ || !shortlist_.may_keep(state.inputs % groups, hope)))
      return 2;
    child_.clear();
    pour(cups, move, child_);
    if (state.cups > 1) {
      weigh(child_, state, layers_.size() + 1, move);
    } else if (state.cost + options_.prices.mixer * (std::ssize(layers_) + 1) < to_beat_) {
      finish(move);
      return 300 + 100 * static_cast<int>(layers_.size());
    }
    return 5 + static_cast<int>(cups.size());
  }

  [[nodiscard]] State after(const Move& move) const {
    State state = states_[move.parent];
    ++state.cups;
    for (const std::size_t place : {move.a, move.b}) {
      const Cup cup = cups_of(move.parent)[place];
      if (cup.amount == move.poured) {
        --state.cups;
      } else if (cup.kind >= Cup::first_fluid) {
        ++state.inputs;
        state.cost += price_of(cup);
      }
    }
    return state;
  }

  /// Appends the cups that a move leaves. `placed` learns where each comes from and goes to.
  template <class Placed = void (*)(std::size_t, std::size_t)>
  static void pour(
      std::span<const Cup> cups, const Move& move, std::vector<Cup>& result,
      Placed placed = [](std::size_t, std::size_t) {}) {
    const std::size_t base = result.size();
    for (std::size_t i = 0; i <= cups.size(); ++i) {
      const Cup cup = i == cups.size()
                          ? Cup{2 * move.poured, Cup::fresh}
                          : (i == move.a || i == move.b ? cups[i].less(move.poured) : cups[i]);
      if (cup.amount == 0) continue;
      std::size_t place = result.size();
      for (result.push_back(cup); place > base && result[place - 1].amount > cup.amount; --place) {
        std::swap(result[place - 1], result[place]);
      }
      placed(i, place - base);
    }
  }

  void advance() {
    std::vector<State> states;
    std::vector<Cup> cups;
    for (const Move& move : layers_.emplace_back(shortlist_.take())) {
      states.push_back(after(move));
      pour(cups_of(move.parent), move, cups);
      cups.resize(states.size() * stride_);
    }
    states_.swap(states);
    cups_.swap(cups);
  }

  [[nodiscard]] MixingGraph graph_of(const Recipes& recipes, RecipeId last) const {
    return recipes.graph({{last, target_, problem_.targets[target_].droplets}});
  }

  /// A target of more than two droplets repeats some mixers, so only the graph tells its cost.
  void finish(const Move& last) {
    std::vector<Move> moves = {last};
    for (auto layer = layers_.rbegin(); layer != layers_.rend(); ++layer) {
      moves.push_back((*layer)[moves.back().parent]);
    }
    std::vector<Cup> cups;
    std::vector<RecipeId> makers;
    for (const Cup cup : std::span(starts_).subspan(moves.back().parent * stride_, stride_)) {
      if (cup.amount == 0) break;
      cups.push_back(cup);
      makers.push_back(cup.kind - Cup::first_fluid);
    }
    Recipes recipes(problem_.fluids.size());
    for (auto move = moves.rbegin(); move != moves.rend(); ++move) {
      makers.push_back(recipes.mix(makers[move->a], makers[move->b]));
      const std::vector<RecipeId> former = std::exchange(makers, {});
      pour(std::exchange(cups, {}), *move, cups, [&](std::size_t from, std::size_t to) {
        makers.insert(makers.begin() + static_cast<long>(to), former[from]);
      });
    }
    MixingGraph graph = graph_of(recipes, makers[0]);
    if (const std::int64_t cost = options_.prices.of(graph); cost < to_beat_) {
      to_beat_ = cost;
      best_ = std::move(graph);
    }
  }

  const Problem& problem_;
  std::uint32_t target_;
  const PricedBeam& options_;
  Random random_;
  int bits_;
  /// The most cups of a state.
  std::size_t stride_;
  std::size_t width_ = options_.width(stride_);
  Shortlist<Move> shortlist_;
  std::int64_t to_beat_ = options_.cost_to_beat;
  std::int64_t dearest_ = std::ranges::max(options_.prices.fluids);
  Weights weights_ = {draw_near(70, random_), draw_near(20, random_), draw_near(10, random_),
                      draw_near(30, random_), draw_near(70, random_), draw_near(40, random_),
                      draw_near(100, random_)};
  std::vector<State> states_;
  std::vector<Cup> cups_;
  std::vector<Cup> starts_;
  std::vector<Cup> child_;
  /// The most promise that the state being expanded passes on, but for the cups that a move
  /// changes.
  int hope_ = 0;
  /// The move that made each state of each layer.
  std::vector<std::vector<Move>> layers_;
  MixingGraph best_;
};

}  // namespace

MixingGraph mix_by_pouring(const Problem& problem, std::uint32_t target, const PricedBeam& options,
                           Budget& budget) {
  return Pourer(problem, target, options).run(budget);
}

}  // namespace mixgraph
