#include "mixgraph/search/pools/peel.h"

#include <algorithm>
#include <bit>

namespace mixgraph {
namespace {

using Index = std::uint16_t;

/// Each leaf's weight in sixteenths, by shape. Leaves of one weight stand together.
constexpr std::array<std::array<Word, 6>, 6> weights = {
    {{16}, {8, 8}, {8, 4, 4}, {4, 4, 4, 4}, {4, 4, 4, 2, 2}, {4, 4, 4, 2, 1, 1}}};

/// Goes through the trees of one shape over the leaves from `first` on, once for each choice of
/// values.
template <class Visit>
void list_trees(std::span<const Word> leaves, std::size_t first, TreeShape shape,
                const Visit& visit) {
  const std::array<Word, 6>& weight = weights[static_cast<std::size_t>(shape)];
  Tree tree{shape};
  std::vector<std::uint8_t> used(leaves.size());
  const auto choose = [&](const auto& self, std::size_t place, Word key) -> void {
    const bool goes_on = place > 0 && weight[place] == weight[place - 1];
    const std::size_t start = goes_on ? tree.leaves[place - 1] + 1U : first;
    const bool is_last = place + 1 == tree.size();
    for (std::size_t i = start; i < leaves.size(); ++i) {
      if (used[i] != 0 || (i > start && leaves[i] == leaves[i - 1] && used[i - 1] == 0)) continue;
      tree.leaves[place] = static_cast<Index>(i);
      if (is_last) {
        visit(key + weight[place] * leaves[i], tree);
        continue;
      }
      used[i] = 1;
      self(self, place + 1, key + weight[place] * leaves[i]);
      used[i] = 0;
    }
  };
  choose(choose, 0, 0);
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

std::vector<Peel>& PeelFinder::find(std::vector<Word>& leaves, Random* halver, TreeShape shape,
                                    std::size_t most, Budget& budget) {
  const std::size_t split = halver != nullptr ? leaves.size() / 2 : 0;
  if (halver != nullptr) {
    halver->shuffle(leaves);
    std::ranges::sort(std::span(leaves).first(split));
    std::ranges::sort(std::span(leaves).subspan(split));
  }
  entries_.assign(1, {});
  const auto keep = [&](Word key, const Tree& tree) { entries_.push_back({key, 0, tree}); };
  const std::size_t last = split == 0 ? leaves.size() : split;
  const auto least = static_cast<int>(split == 0 ? TreeShape::one : shape);
  for (int s = least; s <= static_cast<int>(shape); ++s) {
    list_trees(std::span(leaves).first(last), 0, static_cast<TreeShape>(s), keep);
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
  peels_.clear();
  std::size_t tries = 8 * most;
  std::int64_t work = 20 + std::ssize(entries_) * 3 / 2;
  const auto match = [&](Word key, const Tree& tree) {
    ++work;
    for (std::uint32_t i = head(-key); i != 0 && peels_.size() < most && tries > 0;
         i = entries_[i].next) {
      if (entries_[i].key != -key) continue;
      --tries;
      work += 3;
      Peel peel = {entries_[i].tree, tree};
      if (split > 0 || separate(peel[1], peel[0], leaves)) peels_.push_back(peel);
    }
  };
  if (split > 0) list_trees(leaves, split, shape, match);
  for (std::size_t i = 1; split == 0 && i < entries_.size(); ++i) {
    if (entries_[i].key < 0) match(entries_[i].key, entries_[i].tree);
  }
  budget.spend(work);
  return peels_;
}

}  // namespace mixgraph
