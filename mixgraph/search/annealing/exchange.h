// The annealer's other move, which changes the values downstream but not what the targets accept.
//
// Two mixers that send the same share to every target can trade an ingredient. With a tolerance,
// an ingredient of little weight can also be traded for another, or replaced. Such moves save
// nothing themselves, but they give the chains new values to meet.
#pragma once

#include <span>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/search/annealing/working_graph.h"

namespace mixgraph {

template <class Value>
class Exchanger {
 public:
  using Id = typename WorkingGraph<Value>::Id;

  Exchanger(WorkingGraph<Value>& working, const Grid& grid, std::optional<int> max_depth,
            Random& random)
      : working_(working), random_(random), max_depth_(max_depth) {
    for (const Grid::Goal& goal : grid.targets) {
      windows_.push_back({Value::of(goal.low), Value::of(goal.high)});
      loose_ |= goal.low != goal.high;
    }
  }

  /// Makes a move that costs at most `allowance` more, if the one that it picks will do.
  bool step(int allowance, Budget& budget) {
    const std::vector<Id>& order = working_.order;
    budget.spend(10 + std::ssize(order) * (Value::size == 1 ? 1 : 2));
    if (order.size() < 2) return false;
    const std::size_t first = random_.below(order.size());
    if (loose_ && random_.percent(50)) return replace(first, allowance, budget);
    const std::size_t second =
        loose_ && random_.percent(50) ? random_.below(order.size()) : partner_of(first);
    const Inlet a{order[std::min(first, second)], random_.below(2U)};
    const Inlet b{order[std::max(first, second)], random_.below(2U)};
    const Id from_a = source_of(a);
    const Id from_b = source_of(b);
    if (a.mixer == b.mixer || from_a == from_b || !comes_before(from_b, std::min(first, second))) {
      return false;
    }
    working_.rewire(a.mixer, a.side, from_b);
    working_.rewire(b.mixer, b.side, from_a);
    if (settle(budget)) return true;
    working_.rewire(a.mixer, a.side, from_a);
    working_.rewire(b.mixer, b.side, from_b);
    return false;
  }

 private:
  struct Inlet {
    Id mixer;
    std::size_t side;
  };

  [[nodiscard]] Id source_of(Inlet inlet) const { return working_[inlet.mixer].from[inlet.side]; }

  [[nodiscard]] bool comes_before(Id part, std::size_t place) const {
    return working_.is_fluid(part) ||
           std::ranges::count(std::span(working_.order).first(place), part) > 0;
  }

  /// The place of a mixer whose shares in the targets seem to be the same; or `place` itself.
  std::size_t partner_of(std::size_t place) {
    const std::vector<Id>& order = working_.order;
    weights_.assign(working_.size(), 0);
    for (const auto& outlet : working_.outlets) {
      weights_[outlet.source] += static_cast<double>(1 + scramble(outlet.target + 1) % 4096);
    }
    for (auto id = order.rbegin(); id != order.rend(); ++id) {
      for (const Id source : working_[*id].from) weights_[source] += weights_[*id] / 2;
    }
    std::size_t partner = place;
    for (std::size_t i = 0, seen = 0; i < order.size(); ++i) {
      if (i != place && weights_[order[i]] == weights_[order[place]] &&
          random_.below(++seen) == 0) {
        partner = i;
      }
    }
    return partner;
  }

  bool replace(std::size_t place, int allowance, Budget& budget) {
    const Inlet inlet{working_.order[place], random_.below(2U)};
    const Id before = source_of(inlet);
    const std::size_t pick = random_.below(place + working_.fluids());
    const Id after = pick < place ? working_.order[pick] : static_cast<Id>(pick - place);
    const std::int64_t max_cost = working_.cost() + allowance;
    const auto feed = [&](Id from, Id instead_of) {
      working_.take(from);
      working_.give_back(instead_of);
      working_.rewire(inlet.mixer, inlet.side, from);
    };
    feed(after, before);
    if (after == before || working_.cost() > max_cost || !settle(budget)) {
      feed(before, after);
      return false;
    }
    std::erase_if(working_.order, [&](Id id) {
      if (working_[id].taken == 0) working_.remove_unused(id);
      return working_[id].taken == 0;
    });
    return true;
  }

  /// Works out the new values, and keeps them if the targets accept them.
  bool settle(Budget& budget) {
    values_.resize(working_.size());
    for (Id f = 0; f < working_.fluids(); ++f) values_[f] = working_[f].value;
    for (const Id id : working_.order) {
      const auto [a, b] = working_[id].from;
      if (!values_[a].has_mean(values_[b]) || values_[a] == values_[b]) return false;
      values_[id] = values_[a].mean(values_[b]);
    }
    const auto is_served = [&](const auto& outlet) {
      return values_[outlet.source].within(windows_[outlet.target].first,
                                           windows_[outlet.target].second);
    };
    if (!std::ranges::all_of(working_.outlets, is_served)) return false;
    if (max_depth_) {
      working_.find_depths(depths_);
      if (std::ranges::max(depths_) > *max_depth_) return false;
    }
    for (const Id id : working_.order) {
      if (values_[id] == working_[id].value) continue;
      working_.revalue(id, values_[id]);
      budget.spend(8);
    }
    return true;
  }

  WorkingGraph<Value>& working_;
  Random& random_;
  std::optional<int> max_depth_;
  std::vector<std::pair<Value, Value>> windows_;
  bool loose_ = false;
  std::vector<double> weights_;
  std::vector<Value> values_;
  std::vector<int> depths_;
};

}  // namespace mixgraph
