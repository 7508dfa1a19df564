// What a beam keeps of its steps, and the graph that they stand for.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <functional>
#include <map>
#include <utility>
#include <vector>

#include "mixgraph/core/grid.h"
#include "mixgraph/core/random.h"

namespace mixgraph {

/// The best moves of one step, in classes that do not compete with each other. A `Move` has a
/// `parent`, the number of the state that it starts from.
template <class Move>
class Shortlist {
 public:
  /// A promise lies within this of zero.
  static constexpr int max_promise = 1 << 22;

  /// Each class keeps as many moves as its width. It knows about `memory` states again.
  Shortlist(std::vector<std::size_t> widths, std::size_t memory)
      : widths_(std::move(widths)),
        kept_(widths_.size()),
        bars_(widths_.size()),
        seen_(std::bit_ceil(memory + 64)) {}

  [[nodiscard]] bool may_keep(std::size_t group, int promise) const {
    return raised(promise) >= bars_[group] >> hash_bits;
  }

  /// `hash` is that of the state which the move leads to.
  bool keep(std::size_t group, int promise, std::uint64_t hash, const Move& move) {
    const std::uint64_t rank = raised(promise) << hash_bits | scramble(hash) >> (64 - hash_bits);
    const std::uint64_t mark = rank + step_;
    if (rank <= bars_[group] || std::exchange(seen_[rank & (seen_.size() - 1)], mark) == mark) {
      return false;
    }
    kept_[group].push_back({rank, move});
    if (kept_[group].size() == 2 * widths_[group]) trim(group);
    return true;
  }

  /// Ends the step. The last class comes first, and within each the best move.
  std::vector<Move> take() {
    std::vector<Move> moves;
    for (std::size_t group = kept_.size(); group-- > 0;) {
      trim(group);
      std::ranges::sort(kept_[group], std::greater(), order_of);
      for (const Entry& entry : kept_[group]) moves.push_back(entry.move);
      kept_[group].clear();
      bars_[group] = 0;
    }
    ++step_;
    return moves;
  }

 private:
  static constexpr int hash_bits = 40;

  struct Entry {
    /// The promise, over a hash that breaks ties and tells duplicates.
    std::uint64_t rank;
    Move move;
  };

  static std::uint64_t raised(std::int64_t promise) {
    return static_cast<std::uint64_t>(max_promise + promise);
  }

  static std::pair<std::uint64_t, std::uint32_t> order_of(const Entry& entry) {
    return {entry.rank, entry.move.parent};
  }

  void trim(std::size_t group) {
    std::vector<Entry>& kept = kept_[group];
    if (kept.size() <= widths_[group]) return;
    std::ranges::nth_element(kept, kept.begin() + static_cast<long>(widths_[group]), std::greater(),
                             order_of);
    bars_[group] = kept[widths_[group]].rank;
    kept.resize(widths_[group]);
  }

  std::vector<std::size_t> widths_;
  std::vector<std::vector<Entry>> kept_;
  std::vector<std::uint64_t> bars_;
  std::vector<std::uint64_t> seen_;
  std::uint64_t step_ = 0;
};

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
