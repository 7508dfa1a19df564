// Plates from their axes. A well is the mean of two halves, each with some of its fluids at twice
// the strength. The same halves come up in well after well, so what is left to make is a smaller
// job of more droplets: for a grid, one series for the rows and one for the columns.
#pragma once

#include <optional>

#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

struct Axes {
  /// The halves, and the wells that cannot be halved. It has the fluids of the whole, and what is
  /// left of its limit on depth.
  Problem halves;
  /// Its dispensers stand for the targets of `halves`.
  MixingGraph blending;

  /// A graph for the whole, from one for `halves`.
  [[nodiscard]] MixingGraph on_top_of(MixingGraph graph) const;
};

/// For a problem in shares. Nothing if no fluid makes up the volume, or most wells are too strong.
std::optional<Axes> axes_of(const Problem& problem);

}  // namespace mixgraph
