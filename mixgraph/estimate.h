// How large a problem's graph is likely to be, from a look at its numbers alone.
#pragma once

#include <cstddef>

#include "mixgraph/problem.h"

namespace mixgraph {

struct Estimate {
  /// Of the construction that the searches start from.
  std::size_t mixers = 0;
  /// Of a droplet's value.
  std::size_t bits = 0;
};

Estimate estimate(const Problem& problem);

}  // namespace mixgraph
