// From the steps that a beam remembers to the graph that they stand for.
#pragma once

#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "mixgraph/core/grid.h"

namespace mixgraph {

/// The steps that led to `last`, last first. Each has its `parent` in the generation before its
/// own.
template <class Step>
std::vector<Step> trail_to(const Step& last, const std::vector<std::vector<Step>>& generations) {
  std::vector<Step> steps = {last};
  for (auto generation = generations.rbegin(); generation != generations.rend(); ++generation) {
    steps.push_back((*generation)[steps.back().parent]);
  }
  return steps;
}

/// Of a grid with two fluids.
inline std::uint32_t stronger_fluid(const Grid& grid) { return grid.fluids[0][0] == 0 ? 1 : 0; }

/// Builds a graph of two fluids from values alone. Each must be pure, or spare from an earlier mix.
class ValueWiring {
 public:
  explicit ValueWiring(const Grid& grid) : top_(grid.top), stronger_(stronger_fluid(grid)) {}

  void mix(Word a, Word b) {
    const NodeId first = take(a);
    const NodeId mixer = graph_.mix(first, take(b));
    spares_.insert({{(a + b) / 2, mixer}, {(a + b) / 2, mixer}});
  }

  void collect(Word value, std::uint32_t target) { graph_.collect(take(value), target); }

  MixingGraph finish() {
    graph_.finish();
    return std::move(graph_);
  }

 private:
  NodeId take(Word value) {
    return value % top_ == 0 ? graph_.dispense(value == 0 ? 1 - stronger_ : stronger_)
                             : spares_.extract(spares_.lower_bound(value)).mapped();
  }

  Word top_;
  std::uint32_t stronger_;
  MixingGraph graph_;
  std::multimap<Word, NodeId> spares_;
};

}  // namespace mixgraph
