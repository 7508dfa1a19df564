// The parity butterfly mixes 2^k whole numbers with sum zero in at most k 2^(k-1) mixers and no
// extra precision. The odd values are even in number, so all droplets pair off by parity; mixing
// each pair leaves two copies of a pool of half the size, again with sum zero.
#pragma once

#include <algorithm>
#include <array>
#include <utility>
#include <vector>

#include "mixgraph/core/plan.h"
#include "mixgraph/core/sorting.h"
#include "mixgraph/core/word.h"

namespace mixgraph {

/// Slots that hold equal droplets.
template <class Int>
struct Bundle {
  Int value;
  std::vector<Slot> slots;
};

/// Appends the mixes that bring `bundles` to zero. They are of one size, and 2^k in number.
template <class Int>
void mix_by_butterfly(std::vector<Bundle<Int>> bundles, Plan& plan) {
  while (bundles.size() > 1) {
    std::vector<Bundle<Int>> next;
    const auto join = [&](Bundle<Int>& a, const Bundle<Int>& b) {
      for (std::size_t i = 0; a.value != b.value && i < a.slots.size(); ++i) {
        plan.push_back({a.slots[i], b.slots[i]});
      }
      a.slots.insert(a.slots.end(), b.slots.begin(), b.slots.end());
      next.push_back({(a.value + b.value) / 2, std::move(a.slots)});
    };
    sort_by(bundles, &Bundle<Int>::value);
    std::array<std::vector<std::size_t>, 2> by_parity;
    for (std::size_t i = 0; i < bundles.size(); ++i) {
      if (i + 1 < bundles.size() && bundles[i].value == bundles[i + 1].value) {
        join(bundles[i], bundles[i + 1]);  // twins pair for free
        ++i;
      } else {
        by_parity[is_odd(bundles[i].value) ? 1 : 0].push_back(i);
      }
    }
    // Opposite ends together: the means crowd near zero, where they are likely to be twins.
    for (const std::vector<std::size_t>& rest : by_parity) {
      for (std::size_t i = 0; i < rest.size() / 2; ++i) {
        join(bundles[rest[i]], bundles[rest[rest.size() - 1 - i]]);
      }
    }
    bundles = std::move(next);
  }
}

}  // namespace mixgraph
