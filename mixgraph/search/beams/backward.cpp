// A beam search for a few targets of two fluids, which takes away one mixer at a time from the end.
//
// A state is the droplets that are still needed. A mixer meets two equal needs, or one and wastes a
// droplet, and needs two others with that mean; best of all ones that are pure or needed already.
// The graph is whole when every need is pure.
#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

#include "mixgraph/core/grid.h"
#include "mixgraph/search/beams/beams.h"
#include "mixgraph/search/beams/shortlist.h"

namespace mixgraph {
namespace {

class Backward {
 public:
  Backward(const Problem& problem, const PricedBeam& options)
      : problem_(problem),
        options_(options),
        grid_(grid_of(problem, options.bits)),
        random_(options.seed),
        stronger_(stronger_fluid(grid_)),
        stride_(problem.target_droplets() + 6),
        shortlist_(std::vector(groups, width_), 8 * groups * width_) {}

  MixingGraph run(Budget& budget) {
    start(budget);
    while (!states_.empty() && generations_.size() < options_.max_mixers && !budget.exhausted()) {
      for (std::uint32_t s = 0; s < states_.size(); ++s) budget.spend(expand(s));
      advance();
      budget.spend(std::ssize(needs_) + 10 * std::ssize(states_));
    }
    return std::move(best_);
  }

 private:
  static constexpr std::size_t groups = PricedBeam::groups;

  /// How much each trait of a state takes from its promise.
  struct Weights {
    int single;
    int pair;
    int fine_bit;
    int finest_bit;
    int sum_bit;
    int sure_waste;
    int waste;
  };

  /// Its needs stand in `needs_`, in rising order. Pure ones are left out.
  struct State {
    std::uint32_t needs = 0;
    std::uint32_t waste = 0;
    /// Of the targets and the waste, and so of the inputs that are sure to be needed.
    Word sum = 0;
  };

  /// A mixer that makes the need at `place`, and the next too if that is equal.
  struct Move {
    std::uint32_t parent;
    std::uint16_t place;
    bool wastes;
    Word ingredient;
  };

  /// A move that was kept, by its two ingredients.
  struct Step {
    std::uint32_t parent;
    Word a;
    Word b;
  };

  [[nodiscard]] std::span<const Word> needs_of(std::uint32_t state) const {
    return std::span(needs_).subspan(state * stride_, states_[state].needs);
  }

  [[nodiscard]] bool is_pure(Word value) const { return value == 0 || value == grid_.top; }

  [[nodiscard]] int bits_of(Word value) const {
    return static_cast<int>(grid_.bits) -
           std::countr_zero(static_cast<std::uint64_t>(value | grid_.top));
  }

  /// Of a mixer for `value`, with one or both outputs needed.
  [[nodiscard]] int burden(Word value, bool is_pair) const {
    return (is_pair ? weights_.pair : weights_.single) + weights_.fine_bit * bits_of(value);
  }

  /// Calls `visit` with the place of each mixer that `needs` call for, and whether it is a pair.
  template <class Visit>
  static void for_each_mixer(std::span<const Word> needs, const Visit& visit) {
    for (std::size_t i = 0; i < needs.size(); ++i) {
      const bool is_pair = i + 1 < needs.size() && needs[i + 1] == needs[i];
      visit(i, is_pair);
      i += is_pair ? 1 : 0;
    }
  }

  /// No graph that goes on from a state, with so many mixers and more waste, costs less.
  [[nodiscard]] std::int64_t min_cost(const State& state, std::int64_t mixers,
                                      std::int64_t more_waste) const {
    const std::int64_t strong = -(-state.sum >> grid_.bits);
    const std::int64_t inputs = droplets_ + state.waste;
    const std::int64_t weak = inputs - (state.sum >> grid_.bits);
    const int strong_price = options_.prices.fluids[stronger_];
    const int weak_price = options_.prices.fluids[1 - stronger_];
    return mixers * options_.prices.mixer + strong * strong_price + weak * weak_price +
           std::max<std::int64_t>(0, inputs + more_waste - strong - weak) *
               std::min(strong_price, weak_price);
  }

  /// By volume; and a droplet of one fluid at most halves the share of the other.
  [[nodiscard]] std::int64_t min_inputs(std::span<const Word> needs) const {
    const auto halvings = [&](Word share) {
      return static_cast<Word>(grid_.bits + 1 - std::bit_width(static_cast<std::uint64_t>(share)));
    };
    const Word sum = std::reduce(needs.begin(), needs.end());
    return std::max(halvings(needs.front()), std::ssize(needs) - (sum >> grid_.bits)) +
           std::max(halvings(grid_.top - needs.back()), -(-sum >> grid_.bits));
  }

  /// Files a state if it is promising, and could still cost less than the best.
  void weigh(std::span<const Word> needs, const State& state, const Move& move) {
    std::uint64_t hash = static_cast<std::uint64_t>(state.sum) + state.waste * salt_;
    Word all_bits = 0;
    std::int64_t mixers = 0;
    bool has_pair = false;
    int promise = -toll(state);
    for_each_mixer(needs, [&](std::size_t i, bool is_pair) {
      hash += scramble(static_cast<std::uint64_t>(2 * needs[i]) + (is_pair ? 1 : 0) + salt_);
      all_bits |= needs[i];
      promise -= burden(needs[i], is_pair);
      has_pair |= is_pair;
      ++mixers;
    });
    const std::int64_t inputs = min_inputs(needs);
    const std::int64_t more_waste =
        std::max<std::int64_t>(has_pair ? 0 : 1, inputs - std::ssize(needs));
    mixers = std::max<std::int64_t>({mixers, bits_of(all_bits), inputs - std::ssize(needs)});
    if (min_cost(state, std::ssize(generations_) + 1 + mixers, more_waste) >= to_beat_) return;
    promise -= weights_.finest_bit * bits_of(all_bits) +
               weights_.sure_waste * static_cast<int>(more_waste);
    shortlist_.keep(state.waste % groups, promise, hash, move);
  }

  [[nodiscard]] int toll(const State& state) const {
    return weights_.waste * static_cast<int>(state.waste) + weights_.sum_bit * bits_of(state.sum);
  }

  void start(Budget& budget) {
    double choices = 1;
    for (const Grid::Goal& goal : grid_.targets) {
      choices = std::min(1e18, choices * static_cast<double>(goal.high[0] - goal.low[0] + 1));
    }
    const std::uint32_t tries = PricedBeam::first_states(choices, width_);
    for (std::uint32_t s = 0; s < tries; ++s) {
      State& state = states_.emplace_back();
      needs_.resize(states_.size() * stride_);
      for (std::size_t t = 0; t < grid_.targets.size(); ++t) {
        const Word low = grid_.targets[t].low[0];
        const Word high = grid_.targets[t].high[0];
        const Word value =
            low == 0 ? 0 : (high == grid_.top ? high : draw_round(low, high, random_));
        starts_.push_back(value);
        for (std::size_t i = 0; i < problem_.targets[t].droplets; ++i) {
          state.sum += value;
          if (!is_pure(value)) needs_[s * stride_ + state.needs++] = value;
        }
      }
      std::ranges::sort(std::span(needs_).subspan(s * stride_, state.needs));
      budget.spend(20 + 6 * droplets_);
    }
  }

  /// Returns its work.
  std::int64_t expand(std::uint32_t parent) {
    const std::span<const Word> needs = needs_of(parent);
    hope_ = 0;
    singles_.clear();
    filter_ = 0;
    Word all_bits = 0;
    for_each_mixer(needs, [&](std::size_t i, bool is_pair) {
      hope_ -= burden(needs[i], is_pair);
      all_bits |= needs[i];
      if (is_pair) return;
      singles_.push_back(needs[i]);
      filter_ |= bit_for(needs[i]);
    });
    hope_ -= weights_.finest_bit * (bits_of(all_bits) - 1);
    std::int64_t work = 5 + std::ssize(needs);
    for_each_mixer(needs, [&](std::size_t i, bool is_pair) {
      Move move{parent, static_cast<std::uint16_t>(i), !is_pair, 0};
      const State state = after(move);
      const Word value = needs[i];
      if (min_cost(state, std::ssize(generations_) + 1, 0) >= to_beat_) return;
      const int hope = hope_ + burden(value, is_pair) - toll(state);
      const auto attempt = [&](Word ingredient) {
        const Word other = 2 * value - ingredient;
        ++work;
        if (ingredient == value || std::min(other, ingredient) < 0 ||
            std::max(other, ingredient) > grid_.top ||
            !shortlist_.may_keep(state.waste % groups,
                                 hope - added_burden(ingredient) - added_burden(other))) {
          return;
        }
        move.ingredient = ingredient;
        work += follow(move, state);
      };
      attempt(0);
      attempt(grid_.top);
      for (const Word single : singles_) attempt(single);
      // Two new needs are only worth it among a few.
      if (needs.size() > PricedBeam::few_numbers) return;
      const Word unit = value & -value;
      for (Word step = 2 * unit; step < grid_.top; step *= 2) {
        attempt(value & -step);
        attempt((value & -step) + step);
      }
      for (Word j = 3; j < 24 / std::ssize(needs); j += 2) attempt(value - j * unit);
    });
    return work;
  }

  static std::uint64_t bit_for(Word value) {
    return std::uint64_t{1} << (static_cast<std::uint64_t>(value) * 0x9E3779B97F4A7C15 >> 58);
  }

  [[nodiscard]] int added_burden(Word value) const {
    if (is_pure(value)) return 0;
    const bool pairs =
        (filter_ & bit_for(value)) != 0 && std::ranges::binary_search(singles_, value);
    return pairs ? weights_.pair - weights_.single : burden(value, false);
  }

  int follow(const Move& move, const State& state) {
    child_.clear();
    unmix(move, child_);
    if (child_.empty()) {
      if (min_cost(state, std::ssize(generations_) + 1, 0) < to_beat_) finish(move);
    } else if (child_.size() <= stride_) {
      weigh(child_, state, move);
    }
    return 6 + static_cast<int>(child_.size());
  }

  /// All but the number of needs.
  [[nodiscard]] State after(const Move& move) const {
    State state = states_[move.parent];
    state.waste += move.wastes ? 1 : 0;
    state.sum += move.wastes ? needs_of(move.parent)[move.place] : 0;
    return state;
  }

  /// Appends the needs that a move leaves.
  void unmix(const Move& move, std::vector<Word>& result) const {
    const std::span<const Word> needs = needs_of(move.parent);
    const std::size_t base = result.size();
    result.insert(result.end(), needs.begin(), needs.begin() + move.place);
    result.insert(result.end(), needs.begin() + move.place + (move.wastes ? 1 : 2), needs.end());
    for (const Word value : {move.ingredient, 2 * needs[move.place] - move.ingredient}) {
      if (is_pure(value)) continue;
      std::size_t place = result.size();
      for (result.push_back(value); place > base && result[place - 1] > value; --place) {
        std::swap(result[place - 1], result[place]);
      }
    }
  }

  [[nodiscard]] Step step_of(const Move& move) const {
    return {move.parent, move.ingredient, 2 * needs_of(move.parent)[move.place] - move.ingredient};
  }

  void advance() {
    std::vector<State> states;
    std::vector<Word> needs;
    std::vector<Step>& generation = generations_.emplace_back();
    for (const Move& move : shortlist_.take()) {
      generation.push_back(step_of(move));
      unmix(move, needs);
      const auto count = static_cast<std::uint32_t>(needs.size() - states.size() * stride_);
      states.emplace_back(after(move)).needs = count;
      needs.resize(states.size() * stride_);
    }
    states_.swap(states);
    needs_.swap(needs);
  }

  void finish(const Move& last) {
    const std::vector<Step> steps = trail_to(step_of(last), generations_);
    ValueWiring wiring(grid_);
    for (const Step& step : steps) wiring.mix(step.a, step.b);
    for (std::uint32_t t = 0; t < grid_.targets.size(); ++t) {
      for (std::size_t i = 0; i < problem_.targets[t].droplets; ++i) {
        wiring.collect(starts_[steps.back().parent * grid_.targets.size() + t], t);
      }
    }
    best_ = wiring.finish();
    to_beat_ = options_.prices.of(best_);
  }

  const Problem& problem_;
  const PricedBeam& options_;
  Grid grid_;
  Random random_;
  std::uint32_t stronger_;
  std::int64_t droplets_ = static_cast<std::int64_t>(problem_.target_droplets());
  std::uint64_t salt_ = random_.word();
  /// The most needs of a state.
  std::size_t stride_;
  std::size_t width_ = options_.width(stride_);
  Shortlist<Move> shortlist_;
  std::int64_t to_beat_ = options_.cost_to_beat;
  Weights weights_ = {.single = draw_near(100, random_),
                      .pair = draw_near(60, random_),
                      .fine_bit = draw_near(7, random_),
                      .finest_bit = draw_near(90, random_),
                      .sum_bit = draw_near(12, random_),
                      .sure_waste = draw_near(80, random_),
                      .waste = draw_near(100, random_)};
  std::vector<State> states_;
  std::vector<Word> needs_;
  /// The value of each target in each first state.
  std::vector<Word> starts_;
  std::vector<Word> child_;
  /// Of the state being expanded: the needs without a twin, a bit for each, and the most promise
  /// that it passes on but for the needs that a move changes.
  std::vector<Word> singles_;
  std::uint64_t filter_ = 0;
  int hope_ = 0;
  std::vector<std::vector<Step>> generations_;
  MixingGraph best_;
};

}  // namespace

MixingGraph serve_backward(const Problem& problem, const PricedBeam& options, Budget& budget) {
  return Backward(problem, options).run(budget);
}

}  // namespace mixgraph
