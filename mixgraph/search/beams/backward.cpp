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
#include "mixgraph/search/beams/priced_search.h"

namespace mixgraph {
namespace {

/// A state may need so many droplets more than the targets have. More never led to a better graph.
constexpr std::size_t extra_needs = 6;
/// Over the needs: how many of a need's own finest steps its ingredients may lie from it.
constexpr Word near_steps = 24;

/// Its items are the needs in rising order. Pure ones are left out.
struct Needs {
  std::uint32_t size = 0;
  std::uint32_t waste = 0;
  /// Of the targets and the waste, and so of the inputs that are sure to be needed.
  Word sum = 0;
};

/// A mixer that makes the need at `place`, and the next too if that is equal.
struct Unmix {
  std::uint32_t parent;
  std::uint16_t place;
  bool wastes;
  Word ingredient;
  Word other;
};

class Backward final : public PricedSearch<Needs, Word, Unmix> {
 public:
  Backward(const Problem& problem, const PricedBeam& options)
      : PricedSearch(problem, options, problem.target_droplets() + extra_needs),
        grid_(grid_of(problem, options.bits)) {}

 private:
  [[nodiscard]] bool is_pure(Word value) const { return value == 0 || value == grid_.top; }

  [[nodiscard]] int bits_of(Word value) const {
    return static_cast<int>(grid_.bits) -
           std::countr_zero(static_cast<std::uint64_t>(value | grid_.top));
  }

  /// Of a mixer for `value`, with one or both outputs needed.
  [[nodiscard]] int burden(Word value, bool is_pair) const {
    return (is_pair ? pair_weight_ : single_weight_) + fine_bit_weight_ * bits_of(value);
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
  [[nodiscard]] std::int64_t min_cost(const Needs& state, std::int64_t mixers,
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
  void weigh(std::span<const Word> needs, const Needs& state, const Unmix& move) {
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
    promise -=
        finest_bit_weight_ * bits_of(all_bits) + sure_waste_weight_ * static_cast<int>(more_waste);
    shortlist_.keep(state.waste % state_groups, promise, hash, move);
  }

  [[nodiscard]] int toll(const Needs& state) const {
    return waste_weight_ * static_cast<int>(state.waste) + sum_bit_weight_ * bits_of(state.sum);
  }

  void start(Budget& budget) override {
    double choices = 1;
    for (const Grid::Goal& goal : grid_.targets) {
      choices = std::min(1e18, choices * static_cast<double>(goal.high[0] - goal.low[0] + 1));
    }
    const std::uint32_t tries = first_states(choices);
    for (std::uint32_t s = 0; s < tries; ++s) {
      Needs& state = states_.emplace_back();
      items_.resize(states_.size() * stride_);
      for (std::size_t t = 0; t < grid_.targets.size(); ++t) {
        const Word low = grid_.targets[t].low[0];
        const Word high = grid_.targets[t].high[0];
        const Word value =
            low == 0 ? 0 : (high == grid_.top ? high : draw_round(low, high, random_));
        starts_.push_back(value);
        for (std::size_t i = 0; i < problem_.targets[t].droplets; ++i) {
          state.sum += value;
          if (!is_pure(value)) items_[s * stride_ + state.size++] = value;
        }
      }
      std::ranges::sort(std::span(items_).subspan(s * stride_, state.size));
      budget.spend(20 + 6 * droplets_);
    }
  }

  std::int64_t expand(std::uint32_t parent) override {
    const std::span<const Word> needs = items_of(parent);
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
    hope_ -= finest_bit_weight_ * (bits_of(all_bits) - 1);
    std::int64_t work = 5 + std::ssize(needs);
    for_each_mixer(needs, [&](std::size_t i, bool is_pair) {
      Unmix move{parent, static_cast<std::uint16_t>(i), !is_pair, 0, 0};
      const Needs state = after(move);
      const Word value = needs[i];
      if (min_cost(state, std::ssize(generations_) + 1, 0) >= to_beat_) return;
      const int hope = hope_ + burden(value, is_pair) - toll(state);
      const auto attempt = [&](Word ingredient) {
        const Word other = 2 * value - ingredient;
        ++work;
        if (ingredient == value || std::min(other, ingredient) < 0 ||
            std::max(other, ingredient) > grid_.top ||
            !shortlist_.may_keep(state.waste % state_groups,
                                 hope - added_burden(ingredient) - added_burden(other))) {
          return;
        }
        move.ingredient = ingredient;
        move.other = other;
        work += follow(move, state);
      };
      attempt(0);
      attempt(grid_.top);
      for (const Word single : singles_) attempt(single);
      // Two new needs are only worth it among a few.
      if (needs.size() > few_items) return;
      const Word unit = value & -value;
      for (Word step = 2 * unit; step < grid_.top; step *= 2) {
        attempt(value & -step);
        attempt((value & -step) + step);
      }
      for (Word j = 3; j < near_steps / std::ssize(needs); j += 2) attempt(value - j * unit);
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
    return pairs ? pair_weight_ - single_weight_ : burden(value, false);
  }

  int follow(const Unmix& move, const Needs& state) {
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
  [[nodiscard]] Needs after(const Unmix& move) const {
    Needs state = states_[move.parent];
    state.waste += move.wastes ? 1 : 0;
    state.sum += move.wastes ? items_of(move.parent)[move.place] : 0;
    return state;
  }

  /// Appends the needs that a move leaves.
  void unmix(const Unmix& move, std::vector<Word>& result) const {
    const std::span<const Word> needs = items_of(move.parent);
    const std::size_t base = result.size();
    result.insert(result.end(), needs.begin(), needs.begin() + move.place);
    result.insert(result.end(), needs.begin() + move.place + (move.wastes ? 1 : 2), needs.end());
    for (const Word value : {move.ingredient, move.other}) {
      if (is_pure(value)) continue;
      std::size_t place = result.size();
      for (result.push_back(value); place > base && result[place - 1] > value; --place) {
        std::swap(result[place - 1], result[place]);
      }
    }
  }

  Needs apply(const Unmix& move, std::vector<Word>& items) const override {
    Needs state = after(move);
    const std::size_t base = items.size();
    unmix(move, items);
    state.size = static_cast<std::uint32_t>(items.size() - base);
    return state;
  }

  void finish(const Unmix& last) {
    const std::vector<Unmix> moves = trail_to(last, generations_);
    ValueWiring wiring(grid_);
    for (const Unmix& move : moves) wiring.mix(move.ingredient, move.other);
    for (std::uint32_t t = 0; t < grid_.targets.size(); ++t) {
      for (std::size_t i = 0; i < problem_.targets[t].droplets; ++i) {
        wiring.collect(starts_[moves.back().parent * grid_.targets.size() + t], t);
      }
    }
    offer(wiring.finish());
  }

  Grid grid_;
  std::uint32_t stronger_ = stronger_fluid(grid_);
  std::int64_t droplets_ = static_cast<std::int64_t>(problem_.target_droplets());
  std::uint64_t salt_ = random_.word();

  // What each trait takes from a state's promise, where a wasted droplet takes 100.
  /// A need without a twin is likely to waste one, and a pair takes only its mixer.
  int single_weight_ = vary(100);
  int pair_weight_ = vary(60);
  /// Each bit of the finest need takes a level of mixers. Those of other needs mostly share them.
  int fine_bit_weight_ = vary(7);
  int finest_bit_weight_ = vary(90);
  /// Inputs are whole droplets, so further waste must cancel each bit of the sum.
  int sum_bit_weight_ = vary(12);
  int sure_waste_weight_ = vary(80);
  int waste_weight_ = vary(100);

  /// The value of each target in each first state.
  std::vector<Word> starts_;
  std::vector<Word> child_;
  /// Of the state being expanded: the needs without a twin, a bit for each, and the most promise
  /// that it passes on but for the needs that a move changes.
  std::vector<Word> singles_;
  std::uint64_t filter_ = 0;
  int hope_ = 0;
};

}  // namespace

MixingGraph serve_backward(const Problem& problem, const PricedBeam& options, Budget& budget) {
  return Backward(problem, options).run(budget);
}

}  // namespace mixgraph
