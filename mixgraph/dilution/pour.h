// A beam search for a few blends of any number of fluids. It proves nothing.
//
// It follows what each part must still send to the targets, as an amount in a cup; the fluids' cups
// start with their shares. A mixer takes the same amount from two cups, and is a new cup with twice
// as much. A mixer's cup can be poured from twice, and a fluid's once for each dispenser. A cup
// that holds a whole droplet of a target serves it. So the search never looks at a concentration.
#pragma once

#include <cstdint>

#include "mixgraph/budget.h"
#include "mixgraph/dilution/priced_beam.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// The fluids must be few, the shares of all targets fit in a word, and no target be a pure fluid.
bool can_pour(const Problem& problem, std::size_t bits);

/// A graph that costs less than the one to beat, or else an empty one.
MixingGraph mix_by_pouring(const Problem& problem, const PricedBeam& options, Budget& budget);

}  // namespace mixgraph
