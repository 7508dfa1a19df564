// How far the tolerances of the targets let a droplet in the middle of a graph stray.
//
// Each target holds a fixed share of that droplet, so its window leaves the droplet a window too.
// A droplet of small share may be almost anything, and a spare of little strength can stand in for
// buffer.
#pragma once

#include <span>
#include <vector>

#include "mixgraph/search/annealing/working_graph.h"

namespace mixgraph {

template <class Value>
class Slack {
 public:
  using Id = typename WorkingGraph<Value>::Id;
  using Taker = typename WorkingGraph<Value>::Taker;

  Slack(WorkingGraph<Value>& working, const Grid& grid) : working_(working), top_(grid.top) {
    for (const Grid::Goal& goal : grid.targets) {
      goals_.push_back({Value::of(goal.low), Value::of(goal.high)});
    }
  }

  /// What `takers` may be fed in place of `value`. `below` has the mixers that this would change,
  /// ingredients first.
  Range<Value> around(const Value& value, std::span<const Taker> takers,
                      std::span<const Id> below) {
    shares_.assign(working_.size(), 0);
    served_.clear();
    for (const Taker& taker : takers) {
      if (taker.mixer != WorkingGraph<Value>::none) shares_[taker.mixer] += 0.5;
    }
    for (const Id id : below) {
      shares_[id] += (shares_[working_[id].from[0]] + shares_[working_[id].from[1]]) / 2;
    }
    Range<Value> range;
    range.high.at.fill(static_cast<Lane>(top_));
    const auto narrow = [&](std::size_t outlet, const Value& held, double share) {
      const Range<Value>& goal = goals_[working_.outlets[outlet].target];
      const auto scaled = [&](Lane end, Lane from) {
        const auto most = static_cast<double>(top_);
        return static_cast<Lane>(std::clamp(static_cast<double>(end - from) / share, -most, most));
      };
      range = {range.low.most(value.with(goal.low.with(held, scaled), std::plus())),
               range.high.least(value.with(goal.high.with(held, scaled), std::plus()))};
    };
    for (const Taker& taker : takers) {
      if (taker.mixer == WorkingGraph<Value>::none) narrow(taker.index, value, 1);
    }
    for (std::size_t i = 0; i < working_.outlets.size() && !below.empty(); ++i) {
      const Id source = working_.outlets[i].source;
      if (shares_[source] == 0) continue;
      narrow(i, working_[source].value, shares_[source]);
      served_.push_back(i);
    }
    return range;
  }

  /// Passes on a change that lies within the last range. False, with nothing changed, if a value
  /// would leave the grid, or the range was too wide by its rounding.
  bool pass_on(const Value& change, std::span<const Taker> takers, std::span<const Id> below) {
    changes_.assign(working_.size(), {});
    for (const Taker& taker : takers) {
      if (taker.mixer == WorkingGraph<Value>::none) continue;
      changes_[taker.mixer] = changes_[taker.mixer].with(change, std::plus());
    }
    for (const Id id : below) {
      const Value first = changes_[id].with(changes_[working_[id].from[0]], std::plus());
      const Value& second = changes_[working_[id].from[1]];
      if (!first.has_mean(second)) return false;
      changes_[id] = first.mean(second);
    }
    const auto changed = [&](Id id) { return working_[id].value.with(changes_[id], std::plus()); };
    for (const std::size_t i : served_) {
      const auto [target, source] = working_.outlets[i];
      if (!changed(source).within(goals_[target].low, goals_[target].high)) return false;
    }
    for (const Id id : below) working_.revalue(id, changed(id));
    return true;
  }

 private:
  using Lane = typename decltype(Value::at)::value_type;

  WorkingGraph<Value>& working_;
  Word top_;
  std::vector<Range<Value>> goals_;
  /// For each part, how much of it comes from what the takers are fed.
  std::vector<double> shares_;
  /// The outlets that hold some of that.
  std::vector<std::size_t> served_;
  std::vector<Value> changes_;
};

}  // namespace mixgraph
