// One move of the annealer: cuts some takers off a part, and feeds them by a chain instead.
#pragma once

#include <vector>

#include "mixgraph/dilution/chain.h"
#include "mixgraph/dilution/leeway.h"

namespace mixgraph {

template <class Value>
class Rewirer {
 public:
  using Id = typename Draft<Value>::Id;

  /// No path of the draft has more than `most_depth` mixers, if that is given, and none will.
  /// If `loose`, a move may change the values below its takers.
  Rewirer(Draft<Value>& draft, const Grid& grid, std::optional<int> most_depth, bool loose,
          Random& random)
      : draft_(draft),
        random_(random),
        finder_(draft, grid.top, random),
        leeway_(draft, grid),
        most_depth_(most_depth),
        loose_(loose) {}

  /// Makes a move that costs at most `allowance` more, if it finds one. Returns whether it did.
  bool step(int allowance, int noise, Budget& budget) {
    const std::int64_t before = draft_.cost();
    const Id former = choose_takers();
    for (std::size_t i = 0; i < takers_.size(); ++i) draft_.give_back(former);
    const bool vacated = !draft_.is_fluid(former) && draft_[former].taken == 0;
    survey(former);
    stir();
    const int most_steps = (120 + 3 * static_cast<int>(draft_.order.size())) << random_.below(4);
    const Value value = draft_[former].value;
    std::span<const Id> chain = finder_.find(
        {loose_ ? leeway_.around(value, takers_, downstream_) : Range<Value>{value, value},
         static_cast<int>(takers_.size()), vacated ? former : none, before + allowance, noise,
         most_steps, room_, hand_, others_});
    const auto size = std::ssize(draft_.order);
    budget.spend(20 + finder_.steps() * (Value::size == 1 ? 5 : 7) / 10 +
                 size * (chain.empty() ? 5 : 9) / 10);
    if (loose_ && !downstream_.empty()) {
      budget.spend(4 + size / 2);
      if (!chain.empty() && !pass_on(chain, value, budget)) chain = {};
    }
    Id source = chain.empty() ? former : chain.back();
    for (std::size_t i = chain.size(); i > 1; --i) {
      fresh_.push_back(source = draft_.add_ghost(chain[i - 2], source));
    }
    for (const Taker& taker : takers_) {
      draft_.take(source);
      if (taker.mixer == none) {
        draft_.outlets[taker.index].source = source;
      } else {
        draft_.rewire(taker.mixer, taker.index, source);
      }
    }
    tidy(!chain.empty());
    return !chain.empty();
  }

 private:
  static constexpr Id none = Draft<Value>::none;
  static constexpr int unbounded = 1 << 20;

  using Taker = typename Draft<Value>::Taker;

  Id choose_part() {
    const std::vector<Id>& order = draft_.order;
    const auto any = [&] { return order[random_.below(order.size())]; };
    if (order.empty() || random_.percent(2)) {
      return draft_.outlets[random_.below(draft_.outlets.size())].source;
    }
    const auto overdrawn = [&](Id id) { return draft_[id].taken > draft_[id].supply; };
    Id id = any();
    if (draft_.overdrafts() == 0 || !random_.percent(35)) return id;
    for (std::size_t tries = order.size();
         tries > 0 && !overdrawn(draft_[id].from[0]) && !overdrawn(draft_[id].from[1]); --tries) {
      id = any();
    }
    return id;
  }

  /// Picks a part, and one or two of its takers.
  Id choose_takers() {
    const Id part = choose_part();
    takers_.clear();
    for (const Id id : draft_.order) {
      if (draft_[id].from[0] == part) takers_.push_back({id, 0});
      if (draft_[id].from[1] == part) takers_.push_back({id, 1});
    }
    for (std::size_t i = 0; i < draft_.outlets.size(); ++i) {
      if (draft_.outlets[i].source == part) takers_.push_back({none, i});
    }
    random_.shuffle(takers_);
    if (takers_.size() > 1) takers_.resize(draft_.is_fluid(part) || random_.percent(20) ? 1 : 2);
    return part;
  }

  /// Gives the mixers downstream the values that they will have once `chain` replaces `former`.
  bool pass_on(std::span<const Id> chain, const Value& former, Budget& budget) {
    Value value = draft_[chain.back()].value;
    for (std::size_t i = chain.size() - 1; i-- > 0;) value = value.mean(draft_[chain[i]].value);
    if (value == former) return true;
    budget.spend(6 * std::ssize(downstream_));
    return leeway_.pass_on(value.with(former, std::minus()), takers_, downstream_);
  }

  /// The most mixers that may come before the takers.
  int depth_left() {
    heights_.assign(draft_.size(), 1);
    for (auto id = draft_.order.rbegin(); id != draft_.order.rend(); ++id) {
      for (const Id source : draft_[*id].from) {
        heights_[source] = std::max(heights_[source], heights_[*id] + 1);
      }
    }
    int height = 0;
    for (const Taker& taker : takers_) {
      height = std::max(height, taker.mixer == none ? 0 : heights_[taker.mixer]);
    }
    return most_depth_.value_or(0) - height;
  }

  /// Finds what the chain may use, which is nothing downstream of the takers.
  void survey(Id former) {
    room_.assign(draft_.size() + 4, most_depth_ ? depth_left() : unbounded);
    hand_.clear();
    others_.clear();
    downstream_.clear();
    for (Id f = 0; f < draft_.fluids(); ++f) hand_.push_back(f);
    for (const Taker& taker : takers_) {
      if (taker.mixer != none) room_[taker.mixer] = -unbounded;
    }
    for (const Id id : draft_.order) {
      const auto& part = draft_[id];
      room_[id] = std::min({room_[id], room_[part.from[0]] - 1, room_[part.from[1]] - 1});
      if (room_[id] <= -unbounded) downstream_.push_back(id);
      if (room_[id] > 0 && id != former) (part.taken < 2 ? hand_ : others_).push_back(id);
    }
    // Putting it back as it was would be no move.
    if (!draft_.is_fluid(former)) room_[former] = std::min(room_[former], -1);
    // A small hand allows a long chain within the steps.
    const std::size_t most_hand =
        draft_.fluids() + (random_.percent(10) ? 1 + random_.below(4U) : 22);
    for (std::size_t i = draft_.fluids(); i < std::min(most_hand, hand_.size()); ++i) {
      std::swap(hand_[i], hand_[i + random_.below(hand_.size() - i)]);
    }
    for (; hand_.size() > most_hand; hand_.pop_back()) others_.push_back(hand_.back());
    if (most_hand < draft_.fluids() + 5 && random_.percent(50)) others_.clear();
    random_.shuffle(hand_);
    if (!others_.empty()) {
      std::ranges::rotate(others_, others_.begin() + random_.below(std::ssize(others_)));
    }
  }

  /// Now and then adds ghosts that mix two droplets of the hand, so that a chain can use both
  /// halves.
  void stir() {
    fresh_.clear();
    for (int tries = 0; tries < 4 && random_.percent(40); ++tries) {
      const Id a = hand_[random_.below(hand_.size())];
      const Id b = hand_[random_.below(hand_.size())];
      if (draft_[a].value == draft_[b].value || !draft_[a].value.has_mean(draft_[b].value)) {
        continue;
      }
      fresh_.push_back(draft_.add_ghost(a, b));
      room_[fresh_.back()] = std::min(room_[a], room_[b]) - 1;
      hand_.push_back(fresh_.back());
      std::swap(hand_.front(), hand_.back());
    }
  }

  /// Drops the ghosts, and puts the new mixers between what they may use and the takers.
  void tidy(bool changed) {
    std::vector<Id>& order = draft_.order;
    if (changed) {
      std::erase_if(order, [&](Id id) { return room_[id] <= -unbounded; });
      fresh_.insert(fresh_.begin(), order.begin(), order.end());
      fresh_.insert(fresh_.end(), downstream_.begin(), downstream_.end());
      order.clear();
    }
    for (const Id id : fresh_) {
      if (draft_[id].taken > 0) {
        order.push_back(id);
      } else {
        draft_.remove_ghost(id);
      }
    }
  }

  Draft<Value>& draft_;
  Random& random_;
  ChainFinder<Value> finder_;
  Leeway<Value> leeway_;
  std::optional<int> most_depth_;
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
