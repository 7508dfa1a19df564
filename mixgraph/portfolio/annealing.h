// The annealer, with the settings that suit what is to be minimized. `work` is in all.
#pragma once

#include <cstdint>

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Starts from the search's best graph, which may break a limit, and from `plain`, which has the
/// least depth.
void improve_by_annealing(Search& search, const MixingGraph& plain, std::int64_t work);

}  // namespace mixgraph
