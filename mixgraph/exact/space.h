// The pools that mixing can lead to, and what can be said of one without looking further.
// docs/theory/proofs.md shows that nothing which is ruled out here could have led to the targets.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <numeric>
#include <utility>
#include <vector>

#include "mixgraph/core/grid.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/proofs/proofs.h"

namespace mixgraph {

/// More mixers, or more depth, than any search will try.
inline constexpr int endless = 1 << 20;

template <class Value>
struct Droplet {
  Value value;
  /// For an input, -1 less its fluid. Otherwise its depth, where depth is limited.
  int tag = 0;

  [[nodiscard]] int depth() const { return std::max(tag, 0); }
  bool operator==(const Droplet& other) const { return value == other.value && tag == other.tag; }
  bool operator<(const Droplet& other) const {
    return value == other.value ? tag < other.tag : value < other.value;
  }
};

template <class Value>
class Space {
 public:
  /// In rising order.
  using Pool = std::vector<Droplet<Value>>;

  /// The targets that have one window.
  struct Demand {
    Value low;
    Value high;
    Value outer_low;
    Value outer_high;
    int droplets = 0;
    /// The least that a droplet for it can have.
    int bits = 0;
  };

  Space(const Problem& problem, const Grid& grid, int max_depth)
      : bits_(static_cast<int>(grid.bits)), max_depth_(max_depth) {
    for (std::size_t t = 0; t < grid.targets.size(); ++t) {
      const Grid::Goal& goal = grid.targets[t];
      const Demand demand{Value::of(goal.low),
                          Value::of(goal.high),
                          Value::of(goal.outer_low),
                          Value::of(goal.outer_high),
                          0,
                          bits_of(goal)};
      auto same = std::ranges::find_if(demands_, [&](const Demand& other) {
        return other.low == demand.low && other.high == demand.high &&
               other.outer_low == demand.outer_low && other.outer_high == demand.outer_high;
      });
      if (same == demands_.end()) same = demands_.insert(same, demand);
      same->droplets += static_cast<int>(problem.targets[t].droplets);
      highs_.insert(highs_.end(), problem.targets[t].droplets, goal.outer_high[0]);
      lows_.insert(lows_.end(), problem.targets[t].droplets, goal.outer_low[0]);
    }
    std::ranges::sort(highs_);
    std::ranges::sort(lows_, std::greater());
    sort_by(demands_, &Demand::outer_high);
    for (const Demand& demand : demands_) {
      if (std::ranges::none_of(apart_, [&](const Demand& other) {
            return meets(other, demand.outer_low, demand.outer_high);
          })) {
        apart_.push_back(demand);
      }
    }
    has_one_value_ =
        Value::size == 1 && demands_.size() == 1 && demands_[0].outer_low == demands_[0].outer_high;
  }

  /// No fewer mixers lead from `pool` to the targets; `endless` if none do.
  [[nodiscard]] int mixers_needed(const Pool& pool) const {
    if (Value::size == 1 && !majorizes(pool)) return endless;
    const bool wastes_nothing = pool.size() == highs_.size();
    if (Value::size == 1 && wastes_nothing && max_depth_ < endless && !can_all_finish(pool)) {
      return endless;
    }
    int mixers = 0;
    int top = 0;
    std::uint64_t levels = 0;
    int loose = 0;
    std::size_t at = 0;
    for (const Demand& demand : apart_) {
      const int missing = demand.droplets - count_for(demand, pool, at);
      if (missing <= 0) continue;
      mixers += (missing + 1) / 2;
      top = std::max(top, demand.bits);
      if (demand.outer_low == demand.outer_high) {
        levels |= std::uint64_t{1} << demand.bits;
      } else {
        loose += (missing + 1) / 2;
      }
    }
    Word all_bits = Word{1} << bits_;
    for (const Droplet<Value>& droplet : pool) all_bits |= droplet.value.bits();
    const int reached = bits_ - std::countr_zero(static_cast<std::uint64_t>(all_bits));
    mixers += std::max(0, top - reached - std::popcount(levels >> reached >> 1) - loose);
    return has_one_value_ && wastes_nothing ? std::max(mixers, by_mirrors(pool)) : mixers;
  }

  /// Lists the mixes worth trying with `left` mixers to go. If a target is missing, some way of
  /// making it can start with whatever that target needs, so only such mixes are listed, for the
  /// target that has fewest. Returns whether `left` ruled any out.
  bool list_mixes(const Pool& pool, int left, std::vector<Mix>& mixes) const {
    mixes.clear();
    ranges_.clear();
    Value least = pool[0].value;
    Value most = least;
    for (const Droplet<Value>& droplet : pool) {
      least = least.least(droplet.value);
      most = most.most(droplet.value);
    }
    for (Slot a = 0; a < pool.size(); ++a) {
      if ((a > 0 && pool[a] == pool[a - 1]) || pool[a].depth() >= max_depth_) continue;
      for (Slot b = a + 1; b < pool.size(); ++b) {
        if (pool[b] == pool[b - 1] || pool[a].value == pool[b].value ||
            pool[b].depth() >= max_depth_) {
          continue;
        }
        mixes.push_back({a, b});
        ranges_.push_back(range_after(pool, a, b, least, most,
                                      max_depth_ - 1 - std::max(pool[a].depth(), pool[b].depth()),
                                      left - 1));
      }
    }
    const Demand* chosen = nullptr;
    std::ptrdiff_t fewest = endless;
    for (const Demand& demand : demands_) {
      std::size_t at = 0;
      if (count_for(demand, pool, at) >= demand.droplets) continue;
      const auto options = std::ranges::count_if(
          ranges_, [&](const Range& range) { return meets(demand, range.low, range.high); });
      if (options >= fewest) continue;
      fewest = options;
      chosen = &demand;
    }
    if (chosen == nullptr) return false;
    bool cut = false;
    std::size_t kept = 0;
    for (std::size_t i = 0; i < mixes.size(); ++i) {
      if (meets(*chosen, ranges_[i].low, ranges_[i].high)) {
        mixes[kept++] = mixes[i];
      } else {
        cut |= meets(*chosen, ranges_[i].endless_low, ranges_[i].endless_high);
      }
    }
    mixes.resize(kept);
    return cut;
  }

  /// How many the last listing chose among.
  [[nodiscard]] std::int64_t pairs_listed() const { return std::ssize(ranges_); }

  /// The mean must lie on the grid.
  void mix(const Pool& pool, Mix step, Pool& after) const {
    const Droplet<Value> made = product(pool[step.a], pool[step.b]);
    after = pool;
    std::size_t low = step.a;
    std::size_t high = step.b;
    for (; low + 1 < high && pool[low + 1] < made; ++low) after[low] = pool[low + 1];
    for (; high > low + 1; --high) after[high] = pool[high - 1];
    after[low] = after[high] = made;
  }

  [[nodiscard]] Droplet<Value> product(const Droplet<Value>& a, const Droplet<Value>& b) const {
    return {a.value.mean(b.value), max_depth_ < endless ? 1 + std::max(a.depth(), b.depth()) : 0};
  }

  /// How far the targets are from the nearest droplets, to guide a search that proves nothing.
  [[nodiscard]] double distance(const Pool& pool) const {
    double total = 0;
    for (const Demand& demand : demands_) {
      Word nearest = std::numeric_limits<Word>::max();
      for (const Droplet<Value>& droplet : pool) {
        const Value gap = demand.low.with(droplet.value, std::minus())
                              .most(droplet.value.with(demand.high, std::minus()))
                              .most({});
        nearest = std::min(nearest, std::accumulate(gap.at.begin(), gap.at.end(), Word{0}));
      }
      total += rough_log2(1 + static_cast<double>(nearest));
    }
    return total;
  }

 private:
  /// What any droplet that comes from a mix can hold: with the mixers that are left, and with any
  /// number.
  struct Range {
    Value low;
    Value high;
    Value endless_low;
    Value endless_high;
  };

  static bool meets(const Demand& demand, const Value& low, const Value& high) {
    return low.at_most(demand.outer_high) && demand.outer_low.at_most(high);
  }

  [[nodiscard]] int bits_of(const Grid::Goal& goal) const {
    int spare = bits_;
    for (std::size_t i = 0; i < goal.low.size(); ++i) {
      while (spare > 0 && (goal.outer_high[i] >> spare << spare) < goal.outer_low[i]) --spare;
    }
    return bits_ - spare;
  }

  /// With one value to a droplet, `at` carries on from the demand before.
  static int count_for(const Demand& demand, const Pool& pool, std::size_t& at) {
    if (Value::size > 1) {
      return static_cast<int>(std::ranges::count_if(pool, [&](const Droplet<Value>& droplet) {
        return droplet.value.within(demand.low, demand.high);
      }));
    }
    while (at < pool.size() && pool[at].value < demand.low) ++at;
    const std::size_t first = at;
    while (at < pool.size() && !(demand.high < pool[at].value)) ++at;
    return static_cast<int>(at - first);
  }

  [[nodiscard]] bool majorizes(const Pool& pool) const {
    Word below = 0;
    Word above = 0;
    for (std::size_t k = 0; k < highs_.size(); ++k) {
      below += highs_[k] - pool[k].value.at[0];
      above += pool[pool.size() - 1 - k].value.at[0] - lows_[k];
      if (below < 0 || above < 0) return false;
    }
    return true;
  }

  /// `end` moved toward `value` by 2^-halvings of the way. Windows are rounded outward to the
  /// grid, so this may be rounded away from `end`.
  static Value toward(const Value& end, const Value& value, int halvings) {
    return end.with(value, [halvings]<class Lane>(Lane from, Lane to) {
      const Lane gap = to > from ? to - from : from - to;
      const Lane part = -(-gap >> std::min<int>(halvings, 8 * sizeof(Lane) - 2));
      return to > from ? from + part : from - part;
    });
  }

  /// Equal droplets that are too many to stay as they are, and their partner, must all find
  /// targets.
  [[nodiscard]] bool can_all_finish(const Pool& pool) const {
    for (auto run = pool.begin(); run != pool.end();) {
      const auto end = std::find_if(run, pool.end(),
                                    [&](const Droplet<Value>& other) { return !(other == *run); });
      const int room = max_depth_ - run->depth();
      const Value low = toward(pool.front().value, run->value, room);
      const Value high = toward(pool.back().value, run->value, room);
      int as_they_are = 0;
      int after_mixing = 0;
      for (const Demand& demand : demands_) {
        as_they_are += run->value.within(demand.low, demand.high) ? demand.droplets : 0;
        after_mixing += meets(demand, low, high) ? demand.droplets : 0;
      }
      if (end - run > as_they_are && (room == 0 || after_mixing <= end - run)) return false;
      run = end;
    }
    return true;
  }

  [[nodiscard]] int by_mirrors(const Pool& pool) const {
    centred_.clear();
    for (const Droplet<Value>& droplet : pool) {
      if (!(droplet.value == demands_[0].low)) {
        centred_.push_back(droplet.value.at[0] - demands_[0].low.at[0]);
      }
    }
    return static_cast<int>(mirror_bound(centred_.begin(), centred_.end(), std::identity()));
  }

  [[nodiscard]] Range range_after(const Pool& pool, Slot a, Slot b, const Value& least,
                                  const Value& most, int depth_left, int mixers_left) const {
    const Value down = pool[a].value.mean(pool[b].value);
    const Value up =
        pool[a].value.with(pool[b].value, [](auto x, auto y) { return (x + y + 1) >> 1; });
    Range range{{}, {}, toward(least, down, depth_left), toward(most, up, depth_left)};
    if constexpr (Value::size == 1) {
      // The weakest that it can become is by mixing with each weaker droplet in turn, strongest
      // first.
      Word low = down.at[0];
      Word high = up.at[0];
      for (std::size_t i = b; i-- > 0;) {
        low = i != a && pool[i].value.at[0] < low ? (low + pool[i].value.at[0]) >> 1 : low;
      }
      for (std::size_t i = a + 1; i < pool.size(); ++i) {
        high = i != b && pool[i].value.at[0] > high ? (high + pool[i].value.at[0] + 1) >> 1 : high;
      }
      range.endless_low = range.endless_low.most({{low}});
      range.endless_high = range.endless_high.least({{high}});
    }
    range.low = range.endless_low.most(toward(least, down, mixers_left));
    range.high = range.endless_high.least(toward(most, up, mixers_left));
    return range;
  }

  int bits_;
  int max_depth_;
  std::vector<Demand> demands_;
  /// Demands that no droplet serves two of, in rising order.
  std::vector<Demand> apart_;
  /// For each target droplet: the highs rising, and the lows falling.
  std::vector<Word> highs_;
  std::vector<Word> lows_;
  bool has_one_value_ = false;
  mutable std::vector<Range> ranges_;
  mutable std::vector<Word> centred_;
};

/// The pools from which a search has failed, and with how many mixers.
class TranspositionTable {
 public:
  /// Two independent hashes of a pool. Pools are told apart by 96 of their bits.
  using Key = std::pair<std::uint64_t, std::uint64_t>;

  /// -1 if the pool is not known.
  [[nodiscard]] int mixers(Key key) const {
    const Entry& entry = entries_[key.first & (entries_.size() - 1)];
    return entry.first == key.first && entry.second == static_cast<std::uint32_t>(key.second)
               ? entry.mixers
               : -1;
  }

  /// May forget another pool.
  void record(Key key, int mixers) {
    if (++recorded_ > entries_.size() / 2 && entries_.size() < max_entries) {
      for (const Entry& entry : std::exchange(entries_, std::vector<Entry>(4 * entries_.size()))) {
        if (entry.mixers >= 0) entries_[entry.first & (entries_.size() - 1)] = entry;
      }
    }
    entries_[key.first & (entries_.size() - 1)] = {key.first,
                                                   static_cast<std::uint32_t>(key.second), mixers};
  }

 private:
  static constexpr std::size_t max_entries = 1 << 22;

  struct Entry {
    std::uint64_t first = 0;
    std::uint32_t second = 0;
    int mixers = -1;
  };

  std::vector<Entry> entries_ = std::vector<Entry>(1 << 8);
  std::size_t recorded_ = 0;
};

}  // namespace mixgraph
