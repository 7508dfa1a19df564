// A beam search for a few blends of any number of fluids. It proves nothing.
//
// It follows each part's residual: the share of a droplet that it must still send to each target. A
// fluid's starts as its shares of the targets. A mixer takes the same amount from two residuals,
// and gets one of twice as much. A mixer can be poured from twice, and a fluid once for each
// dispenser. A residual that holds a whole droplet of a target serves it. So the search never looks
// at a concentration.
#pragma once

#include <cstdint>

#include "mixgraph/core/budget.h"
#include "mixgraph/problem.h"
#include "mixgraph/search/beams/priced_beam.h"

namespace mixgraph {

/// The fluids must be few, the shares of all targets fit in a word, and no target be a pure fluid.
bool can_pour(const Problem& problem, std::size_t bits);

/// A graph that costs less than the one to beat, or else an empty one.
MixingGraph mix_by_pouring(const Problem& problem, const PricedBeam& options, Budget& budget);

}  // namespace mixgraph
