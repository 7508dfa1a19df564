// The beam searches, with the settings that suit what is to be minimized. `work` is in all.
#pragma once

#include <cstdint>

#include "mixgraph/core/search.h"

namespace mixgraph {

/// Does nothing unless there are two fluids and several targets.
void improve_forward(Search& search, std::int64_t work);

/// For a few targets of two fluids.
void improve_backward(Search& search, std::int64_t work);

/// For a few targets of any number of fluids.
void improve_by_pouring(Search& search, std::int64_t work);

}  // namespace mixgraph
