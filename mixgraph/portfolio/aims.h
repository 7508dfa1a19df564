// What each of the tasks of a heuristic search works toward.
#pragma once

#include <cstddef>

#include "mixgraph/core/search.h"

namespace mixgraph {

/// A fixed number, so that the result does not depend on the cores.
std::size_t tasks_of(const Search& search);

/// The cost that a task steers by: the first that is still open, or one that a limit is on.
Cost aim_of(const Search& search, std::size_t task);

/// Where a mixer's price is 100.
int input_price(const Search& search, Cost cost, const Fluid& fluid);

/// Where depth is to be minimized, every other task tries for one less.
std::optional<int> max_depth_for(const Search& search, std::size_t task);

}  // namespace mixgraph
