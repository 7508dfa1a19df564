// What the backward and the pouring beam share: each step adds one mixer, and a state is a short
// list of items that stand for what is still to be done.
#pragma once

#include <algorithm>
#include <bit>
#include <span>
#include <vector>

#include "mixgraph/search/beams/beams.h"
#include "mixgraph/search/beams/shortlist.h"

namespace mixgraph {

/// States compete only with those of as many inputs, modulo this, so that thrifty ones survive.
inline constexpr std::size_t state_groups = 6;
/// A state of more items is offered only the moves that most often pay.
inline constexpr std::size_t few_items = 6;

/// A value from `low` to `high`. The round ones are the likeliest.
inline Word draw_round(Word low, Word high, Random& random) {
  const auto span = static_cast<std::uint64_t>(high - low);
  Word value = low + static_cast<Word>(random.word() % (span + 1));
  for (auto bit = random.below(2 + std::bit_width(span)); bit > 0; --bit) {
    if ((value >> bit << bit) >= low) value = value >> bit << bit;
  }
  return value;
}

/// A `State` has the `size` of its list, and a `Move` its `parent` state.
template <class State, class Item, class Move>
class PricedSearch {
 public:
  virtual ~PricedSearch() = default;

  MixingGraph run(Budget& budget) {
    start(budget);
    while (!states_.empty() && generations_.size() < options_.max_mixers && !budget.exhausted()) {
      for (std::uint32_t s = 0; s < states_.size(); ++s) budget.spend(expand(s));
      std::vector<State> states;
      std::vector<Item> items;
      for (const Move& move : generations_.emplace_back(shortlist_.take())) {
        states.push_back(apply(move, items));
        items.resize(states.size() * stride_);
      }
      states_.swap(states);
      items_.swap(items);
      budget.spend(std::ssize(items_) + 10 * std::ssize(states_));
    }
    return std::move(best_);
  }

 protected:
  PricedSearch(const Problem& problem, const PricedBeam& options, std::size_t most_items)
      : problem_(problem), options_(options), stride_(most_items) {}

  /// Lists the first states.
  virtual void start(Budget& budget) = 0;
  /// Offers the shortlist a state's moves, and returns its work.
  virtual std::int64_t expand(std::uint32_t parent) = 0;
  /// The state after a move, whose items it appends.
  virtual State apply(const Move& move, std::vector<Item>& items) const = 0;

  [[nodiscard]] std::span<const Item> items_of(std::uint32_t state) const {
    return std::span(items_).subspan(state * stride_, states_[state].size);
  }

  /// How many to draw, where tolerances leave so many choices. Draws repeat, so it takes several
  /// for each, up to twice what the beam keeps.
  [[nodiscard]] std::uint32_t first_states(double choices) const {
    return static_cast<std::uint32_t>(
        std::min(4 * choices - 3, static_cast<double>(2 * state_groups * width_)));
  }

  /// No one weighting suits every job, so each run takes from a half to three halves of a weight.
  int vary(int weight) { return weight / 2 + random_.below(weight + 1); }

  void offer(MixingGraph graph) {
    if (const std::int64_t cost = options_.prices.of(graph); cost < to_beat_) {
      to_beat_ = cost;
      best_ = std::move(graph);
    }
  }

  const Problem& problem_;
  const PricedBeam& options_;
  Random random_{options_.seed};
  std::int64_t to_beat_ = options_.cost_to_beat;
  /// The items of a state start so far after those of the last.
  std::size_t stride_;
  /// Of each group: the work, over what it takes to try each pair of a state's items.
  std::size_t width_ = 1 + options_.work / (state_groups * (60 + 2 * stride_ * stride_));
  Shortlist<Move> shortlist_{std::vector(state_groups, width_), 8 * state_groups* width_};
  std::vector<State> states_;
  std::vector<Item> items_;
  /// The move that made each state of each generation.
  std::vector<std::vector<Move>> generations_;

 private:
  MixingGraph best_;
};

}  // namespace mixgraph
