// A beam search for one target of any number of fluids. It proves nothing.
//
// It follows what each part must still send to the target, as an amount in a cup; the fluids' cups
// start with their shares. A mixer takes the same amount from two cups, and is a new cup with twice
// as much. A mixer's cup can be poured from twice, and a fluid's once for each dispenser. The graph
// is whole when one cup holds everything. So a state is a few numbers, however many fluids there
// are.
#pragma once

#include <cstdint>

#include "mixgraph/budget.h"
#include "mixgraph/dilution/priced_beam.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// A graph that costs less than the one to beat, or else an empty one.
MixingGraph mix_by_pouring(const Problem& problem, std::uint32_t target, const PricedBeam& options,
                           Budget& budget);

}  // namespace mixgraph
