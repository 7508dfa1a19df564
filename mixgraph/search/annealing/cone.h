// The mixers and reservoirs below some inlets, and what they allow those inlets to be fed.
//
// Each target below holds a fixed share of that droplet, so its window leaves the droplet a box.
#pragma once

#include <span>
#include <vector>

#include "mixgraph/search/annealing/linked_graph.h"

namespace mixgraph {

template <std::size_t Lanes>
class Cone {
 public:
  Cone(const LinkedGraph<Lanes>& graph, const RoughProblem& rough)
      : graph_(graph), members_(graph.capacity()), flows_(graph.capacity()) {
    for (std::size_t t = 0; t < rough.low.size(); ++t) {
      Box<Lanes>& window = windows_.emplace_back();
      std::ranges::copy(rough.low[t], window.low.begin());
      std::ranges::copy(rough.high[t], window.high.begin());
    }
  }

  /// The inlets have one source. False, and of no further use, if over `most` mixers lie below
  /// them.
  bool survey(std::span<const Inlet> inlets, std::size_t most) {
    left_ = static_cast<std::ptrdiff_t>(most);
    for (const PartId id : mixers_) {
      members_.flip(id);
      flows_[id] = {};
    }
    mixers_.clear();
    reservoirs_.clear();
    for (const Inlet inlet : inlets) descend(inlet);
    if (left_ < 0) return false;
    std::ranges::reverse(mixers_);
    for (const Inlet inlet : inlets) {
      if (!graph_.is_reservoir(inlet)) flows_[inlet / 2].share += 0.5;
    }
    height_ = 0;
    for (const PartId id : mixers_) {
      const Flow& a = flows_[graph_.source_of(2 * id)];
      const Flow& b = flows_[graph_.source_of(2 * id + 1)];
      flows_[id] = {flows_[id].share + (a.share + b.share) / 2, 1 + std::max(a.mixers, b.mixers)};
      height_ = std::max(height_, flows_[id].mixers);
    }
    work_out_box(graph_.source_of(inlets[0]));
    return true;
  }

  /// Ingredients first.
  [[nodiscard]] std::span<const PartId> mixers() const { return mixers_; }
  [[nodiscard]] const BitSet& members() const { return members_; }
  /// The most mixers on a path down from the inlets.
  [[nodiscard]] int height() const { return height_; }
  [[nodiscard]] const Box<Lanes>& box() const { return box_; }

 private:
  /// What reaches a mixer from the inlets, and through how many mixers at most.
  struct Flow {
    double share = 0;
    int mixers = 0;
  };

  void descend(Inlet inlet) {
    if (graph_.is_reservoir(inlet)) {
      reservoirs_.push_back(inlet);
      return;
    }
    const PartId id = inlet / 2;
    if (members_.has(id) || --left_ < 0) return;
    members_.flip(id);
    for (Inlet taker = graph_[id].first_taker; taker != no_inlet;
         taker = graph_.next_taker(taker)) {
      descend(taker);
    }
    mixers_.push_back(id);
  }

  void work_out_box(PartId fed) {
    // The present feed is always within it, whatever the rounding.
    Box<Lanes> change;
    change.low.fill(-1);
    change.high.fill(1);
    for (const Inlet inlet : reservoirs_) {
      const PartId source = graph_.source_of(inlet);
      const double lever = source == fed ? 1 : 1 / flows_[source].share;
      const Box<Lanes>& window = windows_[graph_.target_of(inlet)];
      const Shares<Lanes>& held = graph_[source].shares;
      for (std::size_t i = 0; i < Lanes; ++i) {
        change.low[i] = std::max(change.low[i], (window.low[i] - held[i]) * lever);
        change.high[i] = std::min(change.high[i], (window.high[i] - held[i]) * lever);
      }
    }
    for (std::size_t i = 0; i < Lanes; ++i) {
      box_.low[i] = graph_[fed].shares[i] + std::min(0.0, change.low[i]);
      box_.high[i] = graph_[fed].shares[i] + std::max(0.0, change.high[i]);
    }
  }

  const LinkedGraph<Lanes>& graph_;
  std::vector<Box<Lanes>> windows_;
  BitSet members_;
  std::vector<Flow> flows_;
  std::vector<PartId> mixers_;
  std::vector<Inlet> reservoirs_;
  int height_ = 0;
  /// How many more mixers the survey may visit.
  std::ptrdiff_t left_ = 0;
  Box<Lanes> box_;
};

}  // namespace mixgraph
