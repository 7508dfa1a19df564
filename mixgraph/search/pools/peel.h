// A peel takes a few droplets of a centred pool to the mean: two small trees of mixers whose
// results are mirror images. Such pairs are found by meeting in the middle.
#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/random.h"
#include "mixgraph/search/pools/unmixed_pool.h"

namespace mixgraph {

/// A way to mix a few droplets, in which m(x, y) is a mixer.
enum class TreeShape : std::uint8_t {
  one,    ///< a
  two,    ///< m(a, b), twice
  three,  ///< m(a, m(b, c)), twice
  four,   ///< the mean of a, b, c and d, four times
  five,   ///< the mean of a, b, c and m(d, e), four times
  six,    ///< the mean of a, b, c and m(d, m(e, f)), four times
};

struct Tree {
  TreeShape shape = TreeShape::one;
  /// Indices of the leaves that it was found among.
  std::array<std::uint16_t, 6> leaves = {};

  [[nodiscard]] std::size_t size() const { return static_cast<std::size_t>(shape) + 1; }
};

using Peel = std::array<Tree, 2>;

/// The mixes of a peel, but for those of the mirror images. They are exact only where each sum is
/// even.
void list_steps(const Peel& peel, std::span<const Word> leaves, Steps& steps);

class PeelFinder {
 public:
  /// Up to `most` peels of two trees that share no leaf, each of `shape` or smaller. Equal leaves
  /// must stand together. With `halver`, it deals the leaves into two halves by chance, and takes a
  /// tree of just that shape from each.
  std::vector<Peel>& find(std::vector<Word>& leaves, Random* halver, TreeShape shape,
                          std::size_t most, Budget& budget);

 private:
  struct Entry {
    /// Sixteen times the tree's result.
    Word key;
    std::uint32_t next;
    Tree tree;
  };

  std::vector<Entry> entries_;
  std::vector<std::uint32_t> heads_;
  std::vector<Peel> peels_;
};

/// How many trees of a shape there are over so many leaves.
double count_trees(TreeShape shape, std::size_t leaves);

inline constexpr std::size_t max_deep_leaves = 12;

/// Looks among the `count` cheapest ways to mix the first half of `leaves`, and as many for the
/// second, for two whose results are mirror images. There are 8, 10 or 12 leaves.
std::vector<Steps> find_deep_peels(std::span<const Word> leaves, std::size_t count, Budget& budget);

}  // namespace mixgraph
