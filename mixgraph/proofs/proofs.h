// Refutations and lower bounds that need no search. docs/theory/proofs.md gives each argument.
#pragma once

#include <algorithm>
#include <cstdint>
#include <cstdlib>
#include <iterator>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "mixgraph/core/costs.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Why no graph solves `problem`, whatever its limits. Unless `needs_search`, nothing means that
/// one does.
std::optional<std::string> refute(const Problem& problem);

/// Why no graph keeps the problem's limits and supplies, given bounds that every graph obeys.
std::optional<std::string> refute_limits(const Problem& problem, const CostVector& bounds);

/// No graph for `problem`, which `refute` has let pass, has less of any cost.
CostVector lower_bounds(const Problem& problem);

/// Where targets fix shares: the least and the most droplets of a fluid that the targets can hold
/// in all.
std::pair<Rational, Rational> total_share(const Problem& problem, std::size_t fluid);

/// Where targets fix shares: the fewest droplets of each fluid that any graph dispenses.
std::vector<std::int64_t> min_inputs(const Problem& problem);

/// The fewest mixers that can bring a centred pool to zero.
///
/// Only a mix of x with -x gives zeros, and it gives two. For each size of value, call the
/// difference between the counts of x and -x its imbalance. Such a mix changes no imbalance. Any
/// other mix changes their sum by at most four, and the number of odd ones by at most two.
///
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
