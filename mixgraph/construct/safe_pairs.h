// The construction behind Coviello Gonzalez and Chrobak, "Towards a Theory of Mixing Graphs: A
// Characterization of Perfect Mixability": mix pairs that keep the paper's invariant until the pool
// is near-final, then finish in groups whose sizes are powers of two.
//
// Departures: it always takes the farthest safe pair, where the paper works in phases; it spends
// the extra bit only when it must; and it finishes by the parity butterfly.
// docs/theory/perfect-mixing.md proves that the number of mixers stays polynomial. Each step takes
// O(log n) time.
//
// Weakness: it is a guarantee, not a search, and uses about 2.5 times the mixers that are needed.
#pragma once

#include <vector>

#include "mixgraph/core/pool.h"
#include "mixgraph/number.h"

namespace mixgraph {

/// Mixes a centred pool that is mixable, with at most one extra bit of precision.
Plan mix_by_safe_pairs(const std::vector<Integer>& pool);

/// The same code on GMP numbers whatever their size, so that tests can compare the two paths.
Plan mix_by_safe_pairs_without_words(const std::vector<Integer>& pool);

}  // namespace mixgraph
