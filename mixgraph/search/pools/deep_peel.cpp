// Peels for a few droplets of many bits, where no small tree has a mirror image. Each side is any
// short sequence of mixes among its own droplets, which may use both halves of a mix.
#include <algorithm>
#include <array>
#include <bit>
#include <unordered_set>

#include "mixgraph/core/random.h"
#include "mixgraph/search/pools/peel.h"

namespace mixgraph {
namespace {

/// A droplet's share of each leaf in 64ths, a byte to a leaf.
using Weights = std::uint64_t;

struct Way {
  Weights weights;
  /// The slots of each mix, four bits to a slot, with the first mix lowest.
  std::uint64_t mixes;
};

/// Breadth first, so the cheapest come first.
std::vector<Way> list_ways(std::size_t leaves) {
  constexpr std::size_t max_pools = 15'000;
  struct Pool {
    std::array<Weights, max_deep_leaves / 2> slots = {};
    std::uint64_t mixes = 0;
    std::uint64_t hash = 0;
  };
  std::vector<Pool> pools(1);
  for (std::size_t i = 0; i < leaves; ++i) pools[0].slots[i] = Weights{64} << (8 * i);
  std::vector<Way> ways;
  std::unordered_set<std::uint64_t> known_pools;
  std::unordered_set<Weights> known_ways;
  for (int shift = 0; shift < 56; shift += 8) {
    for (const Pool& pool : std::exchange(pools, {})) {
      for (std::size_t pair = 0; pair < leaves * leaves; ++pair) {
        const std::size_t a = pair / leaves;
        const std::size_t b = pair % leaves;
        const Weights sum = pool.slots[a] + pool.slots[b];
        // Finer shares would seldom meet their mirror image.
        if (a >= b || pool.slots[a] == pool.slots[b] ||
            (sum & (leaves == 6 ? 0x030303030303 : 0x010101010101)) != 0) {
          continue;
        }
        Pool next{
            pool.slots, pool.mixes | (a | b << 4) << shift,
            pool.hash + 2 * scramble(sum / 2) - scramble(pool.slots[a]) - scramble(pool.slots[b])};
        next.slots[a] = next.slots[b] = sum / 2;
        if (known_ways.insert(sum / 2).second) ways.push_back({sum / 2, next.mixes});
        if (pools.size() < max_pools && known_pools.insert(next.hash).second) {
          pools.push_back(next);
        }
      }
    }
  }
  return ways;
}

const std::vector<Way>& ways_for(std::size_t leaves) {
  static const std::array<std::vector<Way>, 3> ways = {list_ways(4), list_ways(5), list_ways(6)};
  return ways[leaves - 4];
}

Word result_of(Weights weights, std::span<const Word> leaves) {
  Word sum = 0;
  for (const Word leaf : leaves) {
    sum += static_cast<Word>(weights & 0xFF) * leaf;
    weights >>= 8;
  }
  return sum;
}

void append_steps(std::uint64_t mixes, std::span<const Word> leaves, Steps& steps) {
  std::vector<Word> slots(leaves.begin(), leaves.end());
  for (; mixes != 0; mixes >>= 8) {
    Word& a = slots[mixes & 15];
    Word& b = slots[mixes >> 4 & 15];
    steps.push_back({a, b});
    a = b = (a + b) / 2;
  }
}

}  // namespace

std::vector<Steps> find_deep_peels(std::span<const Word> leaves, std::size_t count,
                                   Budget& budget) {
  const std::span first = leaves.first(leaves.size() / 2);
  const std::span second = leaves.last(first.size());
  const std::vector<Way>& ways = ways_for(first.size());
  count = std::min(count, ways.size());
  budget.spend(static_cast<std::int64_t>(2 * count));
  // A slot that is taken keeps its cheaper way. Its low bits are the way, the others part of the
  // hash.
  std::vector<std::uint64_t> table(std::bit_ceil(2 * count));
  const int shift = 64 - std::countr_zero(table.size());
  const auto hash_of = [](Word result) {
    return static_cast<std::uint64_t>(result) * 0x9E3779B97F4A7C15;
  };
  for (std::size_t i = count; i-- > 0;) {
    const std::uint64_t hash = hash_of(result_of(ways[i].weights, first));
    table[hash >> shift] = hash >> 20 << 20 | i;
  }
  std::vector<Steps> peels;
  for (std::size_t i = 0; i < count && peels.size() < 20; ++i) {
    const Word mirror = -result_of(ways[i].weights, second);
    const std::uint64_t entry = table[hash_of(mirror) >> shift];
    if ((entry ^ hash_of(mirror)) >> 20 != 0 ||
        result_of(ways[entry & 0xFFFFF].weights, first) != mirror) {
      continue;
    }
    append_steps(ways[entry & 0xFFFFF].mixes, first, peels.emplace_back());
    append_steps(ways[i].mixes, second, peels.back());
  }
  return peels;
}

}  // namespace mixgraph
