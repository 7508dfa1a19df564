// The value of `minimize`, in a spec or on the command line.
#pragma once

#include <vector>

#include "mixgraph/problem.h"
#include "synth/yaml/node.h"

namespace synth {

/// A list of costs, or text with commas between them.
std::vector<mixgraph::Cost> read_costs(const Node& node);

}  // namespace synth
