#include "mixgraph/core/sorting.h"

#include <algorithm>
#include <numeric>

namespace mixgraph {

Indices indices(std::size_t count, std::size_t first) {
  Indices all(count);
  std::iota(all.begin(), all.end(), first);
  return all;
}

Indices indices_where(std::size_t count, const std::function<bool(std::uint32_t)>& test) {
  Indices kept = indices(count);
  std::erase_if(kept, [&](std::uint32_t i) { return !test(i); });
  return kept;
}

Indices stable_order(std::size_t count,
                     const std::function<bool(std::uint32_t, std::uint32_t)>& before) {
  Indices order = indices(count);
  std::ranges::stable_sort(order, std::cref(before));
  return order;
}

}  // namespace mixgraph
