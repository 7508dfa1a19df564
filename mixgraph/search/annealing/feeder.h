// Finds a new feed for the inlets above a cone: a chain of new mixers, each of which adds a droplet
// that the graph can give. It works backward, since a mixer's output and one ingredient fix the
// other.
#pragma once

#include <array>
#include <span>

#include "mixgraph/core/random.h"
#include "mixgraph/search/annealing/cone.h"

namespace mixgraph {

template <std::size_t Lanes>
class Feeder {
 public:
  /// The most mixers in a chain.
  static constexpr int longest = 12;

  struct Request {
    /// The source that the inlets had, and how many they are.
    PartId former = 0;
    int droplets = 1;
    /// The graph may cost this much with the chain in it.
    std::int64_t max_cost = 0;
    /// Chains that are closer in cost than this are chosen among by chance.
    int noise = 0;
    int max_steps = 0;
    /// Of the droplet that the chain gives.
    int max_depth = 0;
    /// What any mixer may add, and what the last may add besides.
    std::span<const PartId> available;
    std::span<const PartId> others;
  };

  Feeder(LinkedGraph<Lanes>& graph, const Cone<Lanes>& cone, Random& random)
      : graph_(graph), cone_(cone), random_(random), usable_(graph.capacity()) {}

  /// What each mixer adds, last mixer first, and then the droplet that the chain starts from. Empty
  /// if there is no chain within the cost and the steps.
  std::span<const PartId> find(const Request& request) {
    request_ = request;
    for (std::size_t w = 0; w < usable_.words.size(); ++w) {
      usable_.words[w] = graph_.listed().words[w] & ~cone_.members().words[w];
    }
    if (!graph_.is_fluid(request.former)) usable_.flip(request.former);
    found_ = 0;
    bar_ = request.max_cost + request.noise;
    steps_ = lookups_ = 0;
    is_cut_ = true;
    for (length_ = 2; is_cut_ && length_ <= longest && steps_ < request.max_steps;
         length_ += 1 + length_ / 4) {
      is_cut_ = false;
      extend(cone_.box(), 0);
    }
    return std::span(best_).first(found_);
  }

  [[nodiscard]] int steps() const { return steps_; }
  [[nodiscard]] int lookups() const { return lookups_; }

 private:
  /// What may still be spent, after so many mixers.
  [[nodiscard]] std::int64_t funds(int mixers) const {
    return std::min(bar_, request_.max_cost) - graph_.cost() - mixers * graph_.prices().mixer;
  }

  /// The chain would only build again what was there.
  [[nodiscard]] bool is_former(PartId start, int mixers) const {
    const PartId former = request_.former;
    if (mixers != 1 || graph_.is_fluid(former) || graph_[former].taken > 0) {
      return mixers == 0 && start == former;
    }
    const PartId a = graph_.source_of(2 * former);
    const PartId b = graph_.source_of(2 * former + 1);
    return (start == a && path_[0] == b) || (start == b && path_[0] == a);
  }

  void consider(PartId start, int mixers) {
    if (graph_.price(start) > funds(mixers) || (mixers > 0 && start == path_[mixers - 1]) ||
        is_former(start, mixers)) {
      return;
    }
    const int droplets = mixers == 0 ? request_.droplets : 1;
    for (int i = 0; i < droplets; ++i) graph_.take(start);
    const std::int64_t total = graph_.cost() + mixers * graph_.prices().mixer;
    for (int i = 0; i < droplets; ++i) graph_.give_back(start);
    steps_ += 3;
    const std::int64_t drawn = total + random_.below(request_.noise + 1);
    if (total > request_.max_cost || drawn > bar_) return;
    bar_ = drawn;
    best_ = path_;
    best_[mixers] = start;
    found_ = static_cast<std::size_t>(mixers) + 1;
  }

  void extend(const Box<Lanes>& need, int mixers) {
    bool is_on_hand = false;
    const std::uint64_t may_overdraw =
        funds(mixers) >= graph_.prices().overdraft ? ~std::uint64_t{0} : 0;
    ++lookups_;
    graph_.index().find(
        need,
        [&](std::size_t w) { return usable_.words[w] & (graph_.spare().words[w] | may_overdraw); },
        [&](PartId start) {
          ++steps_;
          if (!need.holds(graph_[start].shares) ||
              graph_[start].depth + mixers > request_.max_depth) {
            return;
          }
          is_on_hand |= graph_[start].taken == 1;
          consider(start, mixers);
        });
    if ((is_on_hand && mixers > 0) || funds(mixers + 1) < 0) return;
    if (mixers == length_) {
      is_cut_ = true;
      return;
    }
    add_each(request_.available, need, mixers);
    if (mixers == 0) add_each(request_.others, need, mixers);
  }

  void add_each(std::span<const PartId> parts, const Box<Lanes>& need, int mixers) {
    for (const PartId added : parts) {
      if (++steps_ > request_.max_steps) return;
      const auto& part = graph_[added];
      Box<Lanes> rest;
      double least_room = 0;
      double least_total = 0;
      for (std::size_t i = 0; i < Lanes; ++i) {
        rest.low[i] = 2 * need.low[i] - part.shares[i];
        rest.high[i] = 2 * need.high[i] - part.shares[i];
        least_room = std::min(least_room, rest.high[i]);
        least_total += rest.low[i];
      }
      if (least_room < 0 || least_total > 1 || part.depth + mixers >= request_.max_depth ||
          graph_.price(added) > funds(mixers + 1)) {
        continue;
      }
      steps_ += 2;
      graph_.take(added);
      path_[mixers] = added;
      if (funds(mixers + 1) >= 0) extend(rest, mixers + 1);
      graph_.give_back(added);
    }
  }

  LinkedGraph<Lanes>& graph_;
  const Cone<Lanes>& cone_;
  Random& random_;
  Request request_;
  /// What a chain may start from.
  BitSet usable_;
  int length_ = 0;
  /// A longer chain might be within the cost.
  bool is_cut_ = false;
  int steps_ = 0;
  int lookups_ = 0;
  std::int64_t bar_ = 0;
  std::array<PartId, longest + 1> path_ = {};
  std::array<PartId, longest + 1> best_ = {};
  std::size_t found_ = 0;
};

}  // namespace mixgraph
