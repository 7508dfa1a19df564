#include "mixgraph/core/sorting.h"

#include <algorithm>
#include <numeric>

namespace mixgraph {

Indices stable_order(std::size_t count,
                     const std::function<bool(std::uint32_t, std::uint32_t)>& before) {
  Indices order(count);
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::cref(before));
  return order;
}

}  // namespace mixgraph
