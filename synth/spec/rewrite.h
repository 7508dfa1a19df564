// Changes to a spec that was read: its costs, its cycles, or what it is read with.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mixgraph/graph.h"
#include "synth/spec.h"
#include "synth/yaml/node.h"

namespace synth {

/// The value of `minimize`: a list of costs, or text with commas between them.
std::vector<mixgraph::Cost> read_costs(const Node& node);

// A volume is so many droplets, which a chip may make in few large cycles or in many small ones.

/// For each replicate.
mixgraph::Integer droplets_in(const Spec::Order& order, const Spec& spec);

/// Gives each target of a chip with channels the droplets that its volume takes in so few cycles.
void shorten_run(Spec& spec, std::int64_t cycles);

/// A target that has a volume takes any further droplets that `graph` makes of it, and the cycles
/// follow. False if a board that collects its targets, and has just one cycle, falls short.
bool fit_cycles(Spec& spec, const mixgraph::MixingGraph& graph);

// Each of these needs `spec.source`.

/// With `SpecOverrides::least_tolerance` or `predilute`, and the costs that `spec` has now.
Spec with_least_tolerance(const Spec& spec, const mixgraph::Rational& tolerance);
Spec with_predilution(const Spec& spec);

/// The whole spec as JSON, with its overrides as keys and `graph` as its own. It names its files by
/// their absolute paths, so that it can be saved anywhere.
std::string spec_json(const Spec& spec, const std::string& name,
                      const mixgraph::MixingGraph& graph);

}  // namespace synth
