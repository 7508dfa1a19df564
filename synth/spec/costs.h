// The value of `minimize`, in a spec or on the command line.
#pragma once

#include <vector>

#include "mixgraph/problem.h"
#include "synth/spec.h"
#include "synth/yaml/node.h"

namespace synth {

/// A list of costs, or text with commas between them.
std::vector<mixgraph::Cost> read_costs(const Node& node);

/// `area` and `load` go to the spec, and the others to its problem.
void set_costs(Spec& spec, std::vector<mixgraph::Cost> costs);

}  // namespace synth
