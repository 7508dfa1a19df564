#include "mixgraph/search/pools/peel.h"

#include <algorithm>
#include <bit>

namespace mixgraph {
namespace {

using Index = std::uint16_t;

/// Each leaf's weight in sixteenths, by shape. Leaves of one weight stand together.
constexpr std::array<std::array<Word, 6>, 6> weights = {
    {{16}, {8, 8}, {8, 4, 4}, {4, 4, 4, 4}, {4, 4, 4, 2, 2}, {4, 4, 4, 2, 1, 1}}};

/// Goes through the trees of one shape, once for each choice of values.
template <class Visit>
class TreeLister {
 public:
  TreeLister(std::span<const Word> leaves, std::size_t first, std::size_t last, TreeShape shape,
             const Visit& visit)
      : leaves_(leaves),
        first_(first),
        last_(last),
        weights_(weights[static_cast<std::size_t>(shape)]),
        visit_(visit),
        tree_{shape},
        used_(last) {}

  void choose(std::size_t place, Word key) {
    const bool goes_on = place > 0 && weights_[place] == weights_[place - 1];
    const std::size_t start = goes_on ? tree_.leaves[place - 1] + 1U : first_;
    const bool is_last = place + 1 == tree_.size();
    for (std::size_t i = start; i < last_; ++i) {
      if (used_[i] != 0 || (i > start && leaves_[i] == leaves_[i - 1] && used_[i - 1] == 0)) {
        continue;
      }
      tree_.leaves[place] = static_cast<Index>(i);
      if (is_last) {
        visit_(key + weights_[place] * leaves_[i], tree_);
        continue;
      }
      used_[i] = 1;
      choose(place + 1, key + weights_[place] * leaves_[i]);
      used_[i] = 0;
    }
  }

 private:
  std::span<const Word> leaves_;
  std::size_t first_;
  std::size_t last_;
  const std::array<Word, 6>& weights_;
  const Visit& visit_;
  Tree tree_;
  std::vector<std::uint8_t> used_;
};

template <class Visit>
void list_trees(std::span<const Word> leaves, std::size_t first, std::size_t last, TreeShape shape,
                const Visit& visit) {
  TreeLister<Visit>(leaves, first, last, shape, visit).choose(0, 0);
}

/// Moves a tree off the leaves of another, onto equal ones. False if there are none.
bool separate(Tree& tree, const Tree& other, std::span<const Word> leaves) {
  const auto holds = [](const Tree& t, Index leaf) {
    return std::ranges::count(std::span(t.leaves).first(t.size()), leaf) > 0;
  };
  for (Index& leaf : std::span(tree.leaves).first(tree.size())) {
    if (!holds(other, leaf)) continue;
    Index equal = leaf;
    while (equal < leaves.size() && (holds(other, equal) || holds(tree, equal))) ++equal;
    if (equal == leaves.size() || leaves[equal] != leaves[leaf]) return false;
    leaf = equal;
  }
  return true;
}

}  // namespace

void list_steps(const Peel& peel, std::span<const Word> leaves, Steps& steps) {
  for (std::size_t side = 0; side < 2; ++side) {
    const Tree& tree = peel[side];
    std::array<Word, 6> values = {};
    std::size_t size = tree.size();
    for (std::size_t i = 0; i < size; ++i) values[i] = leaves[tree.leaves[i]];
    for (; size > (tree.shape < TreeShape::four ? 1 : 4); --size) {
      steps.push_back({values[size - 2], values[size - 1]});
      values[size - 2] = (values[size - 2] + values[size - 1]) / 2;
    }
    if (size == 1) continue;
    // Equal droplets pair for free; otherwise those whose sums are even pair.
    std::ranges::sort(std::span(values).first(4));
    if (values[1] == values[2] ||
        (values[0] != values[1] && values[2] != values[3] && is_odd(values[0] + values[1]))) {
      std::swap(values[1], values[is_odd(values[0] + values[3]) ? 2 : 3]);
    }
    const Step root{(values[0] + values[1]) / 2, (values[2] + values[3]) / 2};
    steps.insert(steps.end(), {{values[0], values[1]}, {values[2], values[3]}, root});
    if (peel[1 - side].shape >= TreeShape::four) steps.push_back(root);
  }
}

double count_trees(TreeShape shape, std::size_t leaves) {
  constexpr std::array<double, 6> symmetries = {1, 2, 2, 24, 12, 12};
  double count = 1 / symmetries[static_cast<std::size_t>(shape)];
  for (std::size_t i = 0; i <= static_cast<std::size_t>(shape); ++i) {
    count *= static_cast<double>(leaves - std::min(leaves, i));
  }
  return count;
}

void PeelFinder::find(std::span<const Word> leaves, std::size_t split, TreeShape shape,
                      std::size_t most, std::vector<Peel>& peels, Budget& budget) {
  entries_.assign(1, {});
  const auto keep = [&](Word key, const Tree& tree) { entries_.push_back({key, 0, tree}); };
  const std::size_t last = split == 0 ? leaves.size() : split;
  const auto least = static_cast<int>(split == 0 ? TreeShape::one : shape);
  for (int s = least; s <= static_cast<int>(shape); ++s) {
    list_trees(leaves, 0, last, static_cast<TreeShape>(s), keep);
  }
  heads_.assign(std::bit_ceil(4 * entries_.size()), 0);
  const int shift = 64 - std::countr_zero(heads_.size());
  const auto head = [&](Word key) -> std::uint32_t& {
    return heads_[static_cast<std::uint64_t>(key) * 0x9E3779B97F4A7C15 >> shift];
  };
  for (std::uint32_t i = 1; i < entries_.size(); ++i) {
    if (split > 0 || entries_[i].key > 0) {
      entries_[i].next = std::exchange(head(entries_[i].key), i);
    }
  }
  most += peels.size();
  std::size_t tries = 8 * most;
  std::int64_t work = 20 + std::ssize(entries_) * 3 / 2;
  const auto match = [&](Word key, const Tree& tree) {
    ++work;
    for (std::uint32_t i = head(-key); i != 0 && peels.size() < most && tries > 0;
         i = entries_[i].next) {
      if (entries_[i].key != -key) continue;
      --tries;
      work += 3;
      Peel peel = {entries_[i].tree, tree};
      if (split > 0 || separate(peel[1], peel[0], leaves)) peels.push_back(peel);
    }
  };
  if (split > 0) list_trees(leaves, split, leaves.size(), shape, match);
  for (std::size_t i = 1; split == 0 && i < entries_.size(); ++i) {
    if (entries_[i].key < 0) match(entries_[i].key, entries_[i].tree);
  }
  budget.spend(work);
}

}  // namespace mixgraph
