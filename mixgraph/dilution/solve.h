#pragma once

#include "mixgraph/search.h"

namespace mixgraph {

void solve_dilution(Search& search);

}  // namespace mixgraph
