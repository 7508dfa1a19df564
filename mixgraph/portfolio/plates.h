// The plate annealer, as a race of several starts. `work` is in all.
#pragma once

#include <cstdint>

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Starts from the search's best graph and from `plain`, which may break a limit. Short
/// runs pick the most promising, and those get the long ones. False if the problem has too many
/// fluids.
bool improve_plate(Search& search, const MixingGraph& plain, std::int64_t work);

}  // namespace mixgraph
