// The most accurate graph of each size.
#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/graph.h"
#include "synth/spec.h"

namespace synth {

/// For each of the rising `sizes`, in components, gives `take` the graph with the least worst error
/// on the spec's device. This is the search of `tolerance: tightest`, except that each size goes on
/// from the last, and that rounding alone stays within the spec's tolerances. The annealer judges
/// that in floating point, so the caller must check each graph.
void tighten(const Spec& spec, const mixgraph::MixingGraph& start,
             const std::vector<std::size_t>& sizes, const mixgraph::Control& control,
             const std::function<void(const mixgraph::MixingGraph&)>& take);

}  // namespace synth
