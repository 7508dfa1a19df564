// A volume is so many droplets, which a chip may make in few large cycles or in many small ones.
#pragma once

#include <cstdint>

#include "mixgraph/graph.h"
#include "synth/spec.h"

namespace synth {

/// For each replicate.
mixgraph::Integer droplets_in(const Spec::Order& order, const Spec& spec);

/// Gives each target of a chip with channels the droplets that its volume takes in so few cycles.
void shorten_run(Spec& spec, std::int64_t cycles);

/// A target that has a volume takes any further droplets that `graph` makes of it, and the cycles
/// follow. False if a board that collects its targets, and has just one cycle, falls short.
bool fit_cycles(Spec& spec, const mixgraph::MixingGraph& graph);

}  // namespace synth
