// The fewest mixers that can bring a centred pool to zero.
//
// Only a mix of x with -x gives zeros, and it gives two. For each size of value, call the
// difference between the counts of x and -x its imbalance. Such a mix changes no imbalance. Any
// other mix changes their sum by at most four, and the number of odd ones by at most two.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iterator>

namespace mixgraph {

/// The droplets are in rising order, and none is zero.
template <class Iterator, class Value>
std::int64_t mirror_bound(Iterator first, Iterator last, Value value_of) {
  const std::int64_t droplets = std::distance(first, last);
  std::int64_t total = 0;
  std::int64_t odd = 0;
  while (first != last) {
    using Int = std::decay_t<decltype(value_of(*first))>;
    const Int size = std::max<Int>(-value_of(*first), value_of(*std::prev(last)));
    std::int64_t imbalance = 0;
    for (; first != last && value_of(*first) == -size; ++first) ++imbalance;
    for (; first != last && value_of(*std::prev(last)) == size; --last) --imbalance;
    total += std::abs(imbalance);
    odd += imbalance & 1;
  }
  return (droplets + 1) / 2 + std::max((total + 3) / 4, (odd + 1) / 2);
}

}  // namespace mixgraph
