// One move of the annealer: cuts some takers off a part, and feeds them by a chain instead.
#pragma once

#include <vector>

#include "mixgraph/search/annealing/chain.h"
#include "mixgraph/search/annealing/slack.h"

namespace mixgraph {

template <class Value>
class Rewirer {
 public:
  using Id = typename WorkingGraph<Value>::Id;

  /// No path of the graph has more than `max_depth` mixers, if that is given, and none will.
  /// If `loose`, a move may change the values below its takers.
  Rewirer(WorkingGraph<Value>& working, const Grid& grid, std::optional<int> max_depth, bool loose,
          Random& random)
      : working_(working),
        random_(random),
        finder_(working, grid.top, random),
        slack_(working, grid),
        max_depth_(max_depth),
        loose_(loose) {}

  /// Makes a move that costs at most `allowance` more, if it finds one. Returns whether it did.
  bool step(int allowance, int noise, Budget& budget) {
    const std::int64_t before = working_.cost();
    const Id former = choose_takers();
    for (std::size_t i = 0; i < takers_.size(); ++i) working_.give_back(former);
    const bool vacated = !working_.is_fluid(former) && working_[former].taken == 0;
    survey(former);
    add_side_mixers();
    const int max_steps = (least_steps + 3 * static_cast<int>(working_.order.size()))
                          << random_.below(4);
    const Value value = working_[former].value;
    std::span<const Id> chain = finder_.find(
        {loose_ ? slack_.around(value, takers_, downstream_) : Range<Value>{value, value},
         static_cast<int>(takers_.size()), vacated ? former : none, before + allowance, noise,
         max_steps, room_, hand_, others_});
    const auto size = std::ssize(working_.order);
    budget.spend(20 + finder_.steps() * (Value::size == 1 ? 5 : 7) / 10 +
                 size * (chain.empty() ? 5 : 9) / 10);
    if (loose_ && !downstream_.empty()) {
      budget.spend(4 + size / 2);
      if (!chain.empty() && !pass_on(chain, value, budget)) chain = {};
    }
    Id source = chain.empty() ? former : chain.back();
    for (std::size_t i = chain.size(); i > 1; --i) {
      fresh_.push_back(source = working_.add_unused(chain[i - 2], source));
    }
    for (const Taker& taker : takers_) {
      working_.take(source);
      if (taker.mixer == none) {
        working_.outlets[taker.index].source = source;
      } else {
        working_.rewire(taker.mixer, taker.index, source);
      }
    }
    tidy(!chain.empty());
    return !chain.empty();
  }

 private:
  static constexpr Id none = WorkingGraph<Value>::none;
  static constexpr int unbounded = 1 << 20;
  /// Percentages of the moves: those that take a reservoir's source, which may be a fluid; that
  /// relieve an overdrawn mixer, if there is one; and that move only one of a mixer's two droplets.
  static constexpr int by_outlet = 2;
  static constexpr int relieving = 35;
  static constexpr int one_of_two = 20;
  /// The spares that a chain may add. Some moves get up to four, which allows a long chain.
  static constexpr std::size_t full_hand = 22;
  static constexpr int with_few_spares = 10;
  static constexpr int max_side_mixers = 4;
  static constexpr int with_side_mixer = 40;
  /// Of the search for a chain, beside three for each mixer. Some moves get up to eight times as
  /// many.
  static constexpr int least_steps = 120;

  using Taker = typename WorkingGraph<Value>::Taker;

  Id choose_part() {
    const std::vector<Id>& order = working_.order;
    const auto any = [&] { return order[random_.below(order.size())]; };
    if (order.empty() || random_.percent(by_outlet)) {
      return working_.outlets[random_.below(working_.outlets.size())].source;
    }
    const auto overdrawn = [&](Id id) { return working_[id].taken > working_[id].supply; };
    Id id = any();
    if (working_.overdrafts() == 0 || !random_.percent(relieving)) return id;
    for (std::size_t tries = order.size();
         tries > 0 && !overdrawn(working_[id].from[0]) && !overdrawn(working_[id].from[1]);
         --tries) {
      id = any();
    }
    return id;
  }

  /// Picks a part, and one or two of its takers.
  Id choose_takers() {
    const Id part = choose_part();
    takers_.clear();
    for (const Id id : working_.order) {
      if (working_[id].from[0] == part) takers_.push_back({id, 0});
      if (working_[id].from[1] == part) takers_.push_back({id, 1});
    }
    for (std::size_t i = 0; i < working_.outlets.size(); ++i) {
      if (working_.outlets[i].source == part) takers_.push_back({none, i});
    }
    random_.shuffle(takers_);
    if (takers_.size() > 1) {
      takers_.resize(working_.is_fluid(part) || random_.percent(one_of_two) ? 1 : 2);
    }
    return part;
  }

  /// Gives the mixers downstream the values that they will have once `chain` replaces `former`.
  bool pass_on(std::span<const Id> chain, const Value& former, Budget& budget) {
    Value value = working_[chain.back()].value;
    for (std::size_t i = chain.size() - 1; i-- > 0;) value = value.mean(working_[chain[i]].value);
    if (value == former) return true;
    budget.spend(6 * std::ssize(downstream_));
    return slack_.pass_on(value.with(former, std::minus()), takers_, downstream_);
  }

  /// The most mixers that may come before the takers.
  int depth_left() {
    heights_.assign(working_.size(), 1);
    for (auto id = working_.order.rbegin(); id != working_.order.rend(); ++id) {
      for (const Id source : working_[*id].from) {
        heights_[source] = std::max(heights_[source], heights_[*id] + 1);
      }
    }
    int height = 0;
    for (const Taker& taker : takers_) {
      height = std::max(height, taker.mixer == none ? 0 : heights_[taker.mixer]);
    }
    return max_depth_.value_or(0) - height;
  }

  /// Finds what the chain may use, which is nothing downstream of the takers.
  void survey(Id former) {
    room_.assign(working_.size() + max_side_mixers, max_depth_ ? depth_left() : unbounded);
    hand_.clear();
    others_.clear();
    downstream_.clear();
    for (Id f = 0; f < working_.fluids(); ++f) hand_.push_back(f);
    for (const Taker& taker : takers_) {
      if (taker.mixer != none) room_[taker.mixer] = -unbounded;
    }
    for (const Id id : working_.order) {
      const auto& part = working_[id];
      room_[id] = std::min({room_[id], room_[part.from[0]] - 1, room_[part.from[1]] - 1});
      if (room_[id] <= -unbounded) downstream_.push_back(id);
      if (room_[id] > 0 && id != former) (part.taken < 2 ? hand_ : others_).push_back(id);
    }
    // Putting it back as it was would be no move.
    if (!working_.is_fluid(former)) room_[former] = std::min(room_[former], -1);
    const std::size_t max_hand =
        working_.fluids() + (random_.percent(with_few_spares) ? 1 + random_.below(4U) : full_hand);
    for (std::size_t i = working_.fluids(); i < std::min(max_hand, hand_.size()); ++i) {
      std::swap(hand_[i], hand_[i + random_.below(hand_.size() - i)]);
    }
    for (; hand_.size() > max_hand; hand_.pop_back()) others_.push_back(hand_.back());
    if (max_hand < working_.fluids() + 5 && random_.percent(50)) others_.clear();
    random_.shuffle(hand_);
    if (!others_.empty()) {
      std::ranges::rotate(others_, others_.begin() + random_.below(std::ssize(others_)));
    }
  }

  /// Now and then adds unused mixers that mix two available droplets, so that a chain can use both
  /// halves.
  void add_side_mixers() {
    fresh_.clear();
    for (int tries = 0; tries < max_side_mixers && random_.percent(with_side_mixer); ++tries) {
      const Id a = hand_[random_.below(hand_.size())];
      const Id b = hand_[random_.below(hand_.size())];
      if (working_[a].value == working_[b].value ||
          !working_[a].value.has_mean(working_[b].value)) {
        continue;
      }
      fresh_.push_back(working_.add_unused(a, b));
      room_[fresh_.back()] = std::min(room_[a], room_[b]) - 1;
      hand_.push_back(fresh_.back());
      std::swap(hand_.front(), hand_.back());
    }
  }

  /// Drops the unused mixers, and puts the new mixers between what they may use and the takers.
  void tidy(bool changed) {
    std::vector<Id>& order = working_.order;
    if (changed) {
      std::erase_if(order, [&](Id id) { return room_[id] <= -unbounded; });
      fresh_.insert(fresh_.begin(), order.begin(), order.end());
      fresh_.insert(fresh_.end(), downstream_.begin(), downstream_.end());
      order.clear();
    }
    for (const Id id : fresh_) {
      if (working_[id].taken > 0) {
        order.push_back(id);
      } else {
        working_.remove_unused(id);
      }
    }
  }

  WorkingGraph<Value>& working_;
  Random& random_;
  ChainFinder<Value> finder_;
  Slack<Value> slack_;
  std::optional<int> max_depth_;
  bool loose_;
  std::vector<Taker> takers_;
  std::vector<int> room_;
  std::vector<int> heights_;
  std::vector<Id> hand_;
  std::vector<Id> others_;
  std::vector<Id> fresh_;
  std::vector<Id> downstream_;
};

}  // namespace mixgraph
