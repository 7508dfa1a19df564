// Peels for a few droplets of many bits, where no small tree has a mirror image. Each side is any
// short sequence of mixes among its own droplets, which may use both halves of a mix.
#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {

inline constexpr std::size_t max_deep_leaves = 12;

/// Looks among the `count` cheapest ways to mix the first half of `leaves`, and as many for the
/// second, for two whose results are mirror images. There are 8, 10 or 12 leaves.
std::vector<Steps> find_deep_peels(std::span<const Word> leaves, std::size_t count, Budget& budget);

}  // namespace mixgraph
