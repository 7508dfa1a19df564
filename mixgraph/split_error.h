// What uneven splits do to a graph's concentrations.
//
// Dispensers give equal droplets. A mixer joins its two droplets, whatever their volumes, and
// splits them into (1 + e) / 2 and (1 - e) / 2 of the whole, where each mixer has its own e of at
// most the split error in size. docs/split-error.md derives the range.
#pragma once

#include <cstddef>
#include <vector>

#include "mixgraph/graph.h"
#include "mixgraph/number.h"

namespace mixgraph {

struct SplitRange {
  NodeId reservoir = 0;
  Rational nominal;
  /// These hold the concentration for every choice of the splits.
  Rational low;
  Rational high;
  /// Over seeded samples in which each e is uniform.
  Rational sampled_low;
  Rational sampled_high;
  Rational deviation;
  /// Up to three mixers, those first whose split moves the concentration most.
  std::vector<NodeId> culprits;
};

struct SplitOptions {
  /// Under 1.
  Rational error;
  /// Steps to spend on narrowing the ranges, and again on samples. Past it, ranges hold but are
  /// wide.
  std::size_t work = 200'000'000;
};

/// For each reservoir, where a dispenser of fluid f gives `values[f]`.
std::vector<SplitRange> split_ranges(const MixingGraph& graph, const std::vector<Rational>& values,
                                     const SplitOptions& options);

}  // namespace mixgraph
