// A spec that was read, read again with a change or written out with a graph.
#pragma once

#include <string>

#include "mixgraph/graph.h"
#include "synth/spec.h"

namespace synth {

// Each needs `spec.source`.

/// With `SpecOverrides::least_tolerance` or `predilute`, and the costs that `spec` has now.
Spec with_least_tolerance(const Spec& spec, const mixgraph::Rational& tolerance);
Spec with_predilution(const Spec& spec);

/// The whole spec as JSON, with its overrides as keys and `graph` as its own. It names its files by
/// their absolute paths, so that it can be saved anywhere.
std::string spec_json(const Spec& spec, const std::string& name,
                      const mixgraph::MixingGraph& graph);

}  // namespace synth
