// A beam search for a few targets of two fluids, which takes away one mixer at a time from the end.
// It proves nothing.
//
// A state is the droplets that are still needed. A mixer meets two equal needs, or one and wastes a
// droplet, and needs two others with that mean; best of all ones that are pure or needed already.
// The graph is whole when every need is pure.
#pragma once

#include "mixgraph/core/budget.h"
#include "mixgraph/problem.h"
#include "mixgraph/search/beams/priced_beam.h"

namespace mixgraph {

/// A graph that costs less than the one to beat, or else an empty one.
MixingGraph serve_backward(const Problem& problem, const PricedBeam& options, Budget& budget);

}  // namespace mixgraph
