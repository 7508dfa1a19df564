// A graph that can be rewired quickly, with its cost kept up to date.
//
// A mixer that nothing takes from is unused: it costs nothing, and comes back with its ingredients
// when it is taken from again. A mixer may be overdrawn, at a price, so that a change can ripple
// through several mixers before the graph is sound again.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <limits>
#include <vector>

#include "mixgraph/core/grid.h"
#include "mixgraph/core/traits.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

template <class Value>
struct Range {
  Value low;
  Value high;
};

template <class Value>
class WorkingGraph {
 public:
  using Id = std::uint32_t;
  static constexpr Id none = std::numeric_limits<Id>::max();

  /// The fluids come first, each under its own index.
  struct Part {
    Value value;
    std::uint64_t hash = 0;
    std::array<Id, 2> from = {};
    int taken = 0;
    int supply = 2;
    /// The next part in its bucket of the hash table.
    Id next = none;
  };

  /// A droplet of a target, and the part that it comes from.
  struct Outlet {
    std::uint32_t target = 0;
    Id source = 0;
  };

  /// A side of a mixer, or else an outlet.
  struct Taker {
    Id mixer;
    std::size_t index;
  };

  /// Every value of `graph` must lie on the grid.
  WorkingGraph(const MixingGraph& graph, const Problem& problem, const Grid& grid, Prices prices)
      : fluids_(static_cast<Id>(grid.fluids.size())),
        prices_(std::move(prices)),
        buckets_(std::bit_ceil(8 * graph.nodes.size() + 64), none),
        shift_(64 - std::countr_zero(buckets_.size())),
        keeps_sorted_(traits_of(problem).has_tolerance) {
    for (Id f = 0; f < fluids_; ++f) {
      parts_[add(Value::of(grid.fluids[f]), {})].supply = static_cast<int>(
          std::min<std::size_t>(problem.fluids[f].supply.value_or(1 << 30), 1 << 30));
    }
    std::vector<Id> part_of;
    for (const Node& node : graph.nodes) {
      part_of.push_back(node.kind == Kind::mixer
                            ? add_unused(part_of[node.from[0]], part_of[node.from[1]])
                            : node.label);
      if (node.kind == Kind::mixer) order.push_back(part_of.back());
      if (node.kind == Kind::reservoir) outlets.push_back({node.label, part_of[node.from[0]]});
    }
    for (const Outlet& outlet : outlets) take(outlet.source);
  }

  [[nodiscard]] const Part& operator[](Id id) const { return parts_[id]; }
  [[nodiscard]] std::size_t size() const { return parts_.size(); }
  [[nodiscard]] Id fluids() const { return fluids_; }
  [[nodiscard]] bool is_fluid(Id id) const { return id < fluids_; }
  [[nodiscard]] const Prices& prices() const { return prices_; }
  [[nodiscard]] std::int64_t cost() const { return cost_; }
  [[nodiscard]] int overdrafts() const { return overdrafts_; }
  /// Those of the mixers alone, which leave no graph at all.
  [[nodiscard]] bool is_sound() const {
    int of_fluids = 0;
    for (Id f = 0; f < fluids_; ++f) of_fluids += std::max(0, parts_[f].taken - parts_[f].supply);
    return overdrafts_ == of_fluids;
  }

  void set_overdraft_price(int price) {
    cost_ += std::int64_t{overdrafts_} * (price - std::exchange(prices_.overdraft, price));
  }
  void set_fluid_price(Id fluid, int price) {
    cost_ +=
        std::int64_t{parts_[fluid].taken} * (price - std::exchange(prices_.fluids[fluid], price));
  }

  /// The least that one more droplet of a part costs, which for an unused mixer leaves out its
  /// ingredients.
  [[nodiscard]] int price(Id id) const {
    const Part& part = parts_[id];
    const int base = is_fluid(id) ? prices_.fluids[id] : (part.taken == 0 ? 1 : 0) * prices_.mixer;
    return base + (part.taken >= part.supply ? prices_.overdraft : 0);
  }

  void take(Id id) {
    cost_ += price(id);
    Part& part = parts_[id];
    overdrafts_ += part.taken >= part.supply ? 1 : 0;
    if (part.taken++ > 0 || is_fluid(id)) return;
    take(part.from[0]);
    take(part.from[1]);
  }

  void give_back(Id id) {
    Part& part = parts_[id];
    --part.taken;
    overdrafts_ -= part.taken >= part.supply ? 1 : 0;
    cost_ -= price(id);
    if (part.taken > 0 || is_fluid(id)) return;
    give_back(part.from[0]);
    give_back(part.from[1]);
  }

  /// The caller puts it in `order`, or removes it.
  Id add_unused(Id a, Id b) { return add(parts_[a].value.mean(parts_[b].value), {a, b}); }

  void remove_unused(Id id) {
    unlist(id);
    unused_.push_back(id);
  }

  void revalue(Id id, const Value& value) {
    unlist(id);
    list(id, value);
  }

  /// Changes one ingredient of a mixer. The caller keeps the counts and the values right.
  void rewire(Id mixer, std::size_t side, Id source) { parts_[mixer].from[side] = source; }

  /// Returns how many parts it looked at.
  template <class Visit>
  int for_each_equal(const Value& value, std::uint64_t hash, const Visit& visit) const {
    int seen = 0;
    for (Id id = buckets_[hash >> shift_]; id != none && seen < max_seen; id = parts_[id].next) {
      if (parts_[id].hash == hash && parts_[id].value == value) visit(id);
      ++seen;
    }
    return seen;
  }

  /// Returns how many parts it looked at.
  template <class Visit>
  int for_each_within(const Value& low, const Value& high, const Visit& visit) const {
    int seen = 0;
    for (auto at = std::ranges::lower_bound(sorted_, Entry(low.at[0], 0));
         at != sorted_.end() && at->first <= high.at[0] && seen < max_seen; ++at, ++seen) {
      if (parts_[at->second].value.within(low, high)) visit(at->second);
    }
    return seen;
  }

  /// The most mixers on a path to each part.
  void find_depths(std::vector<int>& depths) const {
    depths.assign(size(), 0);
    for (const Id id : order) {
      depths[id] = 1 + std::max(depths[parts_[id].from[0]], depths[parts_[id].from[1]]);
    }
  }

  /// The graph must be sound.
  [[nodiscard]] MixingGraph graph() const {
    MixingGraph graph;
    std::vector<NodeId> node_of(size());
    const auto droplet = [&](Id id) { return is_fluid(id) ? graph.dispense(id) : node_of[id]; };
    for (const Id id : order) {
      const NodeId first = droplet(parts_[id].from[0]);
      const NodeId second = droplet(parts_[id].from[1]);
      node_of[id] = graph.mix(first, second);
    }
    for (const Outlet& outlet : outlets) graph.collect(droplet(outlet.source), outlet.target);
    graph.finish();
    return graph;
  }

  /// The mixers, ingredients first.
  std::vector<Id> order;
  std::vector<Outlet> outlets;

 private:
  using Entry = std::pair<Word, Id>;
  /// A job of many replicates has thousands of parts of one value.
  static constexpr int max_seen = 64;

  [[nodiscard]] Entry entry(Id id) const { return {parts_[id].value.at[0], id}; }

  Id add(const Value& value, std::array<Id, 2> from) {
    if (unused_.empty()) {
      unused_.push_back(static_cast<Id>(parts_.size()));
      parts_.emplace_back();
    }
    const Id id = unused_.back();
    unused_.pop_back();
    parts_[id].from = from;
    list(id, value);
    return id;
  }

  void list(Id id, const Value& value) {
    Part& part = parts_[id];
    part.value = value;
    part.hash = value.hash();
    part.next = std::exchange(buckets_[part.hash >> shift_], id);
    if (keeps_sorted_) sorted_.insert(std::ranges::lower_bound(sorted_, entry(id)), entry(id));
  }

  void unlist(Id id) {
    Id* link = &buckets_[parts_[id].hash >> shift_];
    while (*link != id) link = &parts_[*link].next;
    *link = parts_[id].next;
    if (keeps_sorted_) sorted_.erase(std::ranges::lower_bound(sorted_, entry(id)));
  }

  Id fluids_;
  Prices prices_;
  std::int64_t cost_ = 0;
  int overdrafts_ = 0;
  std::vector<Part> parts_;
  std::vector<Id> unused_;
  std::vector<Id> buckets_;
  int shift_;
  bool keeps_sorted_;
  /// By first value, to find what lies within a tolerance.
  std::vector<Entry> sorted_;
};

}  // namespace mixgraph
