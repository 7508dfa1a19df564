#pragma once

#include "mixgraph/search.h"

namespace mixgraph {

void solve_reach(Search& search);

}  // namespace mixgraph
