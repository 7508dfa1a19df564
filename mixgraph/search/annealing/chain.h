// Finds another way to make one droplet: a chain of new mixers, each of which adds a droplet that
// the graph can give. It works backward, since a mixer's output and one ingredient fix the other.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "mixgraph/search/annealing/working_graph.h"

namespace mixgraph {

template <class Value>
class ChainFinder {
 public:
  using Id = typename WorkingGraph<Value>::Id;
  static constexpr int longest = 14;

  using Need = Range<Value>;

  struct Request {
    Need need;
    /// How many droplets of the result are taken: one or two.
    int droplets = 1;
    /// The mixer that made it before, and so is no answer.
    Id former = WorkingGraph<Value>::none;
    /// The graph may cost this much with the chain in it.
    std::int64_t max_cost = 0;
    /// Options that are closer in cost than this are chosen among by chance.
    int noise = 0;
    int max_steps = 0;
    /// For each part, the most mixers of the chain that may follow it; negative if it may not be
    /// used.
    std::span<const int> room;
    /// What any mixer may add, and what the last may add besides.
    std::span<const Id> available;
    std::span<const Id> others;
  };

  ChainFinder(WorkingGraph<Value>& working, Word top, Random& random)
      : working_(working), random_(random) {
    top_.at.fill(static_cast<std::remove_cvref_t<decltype(top_.at[0])>>(top));
  }

  /// What each mixer adds, last mixer first, and then the droplet that the chain starts from. Empty
  /// if there is no chain within the cost and the steps.
  const std::vector<Id>& find(const Request& request) {
    request_ = request;
    exact_ = request.need.low == request.need.high;
    best_.clear();
    bar_ = request.max_cost + request.noise;
    steps_ = 0;
    cut_ = true;
    for (length_ = 2; cut_ && length_ <= longest && steps_ < request.max_steps;
         length_ += 1 + length_ / 4) {
      cut_ = false;
      extend(request.need, request.need.low.hash(), 0);
    }
    return best_;
  }

  [[nodiscard]] int steps() const { return steps_; }

 private:
  [[nodiscard]] std::int64_t cost(int mixers) const {
    return working_.cost() + mixers * working_.prices().mixer;
  }

  /// Every mixer of the chain gives a value on the grid, and mixes two that differ.
  [[nodiscard]] bool is_sound(Id start, int mixers) const {
    Value value = working_[start].value;
    for (int i = mixers; i-- > 0;) {
      const Value& added = working_[path_[i]].value;
      if (!value.has_mean(added) || value == added) return false;
      value = value.mean(added);
    }
    return true;
  }

  [[nodiscard]] bool is_former(Id start, int mixers) const {
    if (request_.former == WorkingGraph<Value>::none) return false;
    const auto [a, b] = working_[request_.former].from;
    return mixers == 1 && ((start == a && path_[0] == b) || (start == b && path_[0] == a));
  }

  void consider(Id start, int mixers) {
    if (request_.room[start] < mixers || cost(mixers) + working_.price(start) > bar_ ||
        is_former(start, mixers) || !is_sound(start, mixers)) {
      return;
    }
    const int droplets = mixers == 0 ? request_.droplets : 1;
    for (int i = 0; i < droplets; ++i) working_.take(start);
    const std::int64_t total = cost(mixers);
    for (int i = 0; i < droplets; ++i) working_.give_back(start);
    steps_ += 4;
    const std::int64_t drawn = total + random_.below(request_.noise + 1);
    if (total > request_.max_cost || drawn > bar_) return;
    bar_ = drawn;
    best_.assign(path_.begin(), path_.begin() + mixers);
    best_.push_back(start);
  }

  void extend(const Need& need, std::uint64_t hash, int mixers) {
    bool on_hand = false;
    const auto visit = [&](Id start) {
      on_hand |= request_.room[start] >= mixers && working_[start].taken < working_[start].supply;
      consider(start, mixers);
    };
    if (exact_) {
      steps_ += working_.for_each_equal(need.low, hash, visit) / 4 * 3;
    } else {
      steps_ += 2 + working_.for_each_within(need.low, need.high, visit) / 2;
    }
    if ((on_hand && mixers > 0) || cost(mixers + 1) > std::min(bar_, request_.max_cost)) return;
    if (mixers == length_) {
      cut_ = true;
      return;
    }
    for (const Id added : request_.available) add(need, hash, mixers, added);
    for (const Id added : mixers == 0 ? request_.others : std::span<const Id>()) {
      add(need, hash, mixers, added);
    }
  }

  void add(const Need& need, std::uint64_t hash, int mixers, Id added) {
    const auto& part = working_[added];
    if (++steps_ > request_.max_steps || request_.room[added] <= mixers) return;
    Need rest{need.low.partner(part.value), need.high.partner(part.value)};
    if (rest.high.bits() < 0 || (Value::size == 1 && !rest.low.at_most(top_))) return;
    const std::int64_t bar = std::min(bar_, request_.max_cost);
    if (cost(mixers + 1) + working_.price(added) > bar) return;
    if (!exact_) rest = {rest.low.most({}), rest.high.least(top_)};
    steps_ += 2;
    working_.take(added);
    path_[mixers] = added;
    if (cost(mixers + 1) <= bar) extend(rest, 2 * hash - part.hash, mixers + 1);
    working_.give_back(added);
  }

  WorkingGraph<Value>& working_;
  Random& random_;
  Value top_;
  Request request_;
  bool exact_ = false;
  int length_ = 0;
  bool cut_ = false;
  int steps_ = 0;
  std::int64_t bar_ = 0;
  std::array<Id, longest> path_ = {};
  std::vector<Id> best_;
};

}  // namespace mixgraph
