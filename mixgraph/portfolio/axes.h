#pragma once

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Offers a blend that is built from its axes, whose halves are searched with at most this effort.
/// Returns whether there is one.
bool build_from_axes(Search& search, Effort effort);

}  // namespace mixgraph
