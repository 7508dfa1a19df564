// The targets of two fluids, as the forward beam looks them up.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <vector>

#include "mixgraph/core/grid.h"

namespace mixgraph {

/// The target droplets that need mixing, in rising order, and which of them a value suits.
class Goals {
 public:
  struct Goal {
    Word high;
    Word low;
    std::uint32_t target;
    int prize = 0;
    auto operator<=>(const Goal&) const = default;
  };

  Goals(const Problem& problem, const Grid& grid, Random& random)
      : top_(grid.top), shift_(std::max(0, static_cast<int>(grid.bits) - 12)) {
    for (std::uint32_t t = 0; t < grid.targets.size(); ++t) {
      const Goal goal{grid.targets[t].high[0], grid.targets[t].low[0], t};
      std::vector<Goal>& list = goal.low > 0 && goal.high < grid.top ? mixed : pure;
      list.insert(list.end(), problem.targets[t].droplets, goal);
    }
    std::ranges::sort(mixed);
    draw_prizes(random);
    near_.assign(static_cast<std::size_t>(grid.top >> shift_) + 1, {0, 0});
    for (std::uint32_t i = 0; i < mixed.size(); ++i) {
      for (auto cell = static_cast<std::size_t>(mixed[i].low >> shift_);
           cell <= static_cast<std::size_t>(mixed[i].high >> shift_); ++cell) {
        near_[cell] = {near_[cell].second == 0 ? i : near_[cell].first, i + 1};
      }
    }
  }

  void draw_prizes(Random& random) {
    const double rarity = 28 + 40 * random.unit();
    const int noise = 8 + random.below(40);
    for (Goal& goal : mixed) {
      // Values near the ends seldom turn up by chance, so they are worth more.
      const Word edge = std::min(goal.high, top_ - goal.low);
      goal.prize = 100 + random.below(noise) +
                   static_cast<int>(rarity * rough_log2(0.5 * static_cast<double>(top_) /
                                                        static_cast<double>(edge)));
    }
  }

  /// Up to two goals that `value` suits and that are set in `open`. Returns how many.
  std::size_t suited(Word value, const std::uint64_t* open,
                     std::array<std::uint32_t, 2>& found) const {
    std::size_t count = 0;
    for (auto [i, end] = near_[static_cast<std::size_t>(value >> shift_)]; i < end && count < 2;
         ++i) {
      if ((open[i / 64] >> (i % 64) & 1) != 0 && mixed[i].low <= value && value <= mixed[i].high) {
        found[count++] = i;
      }
    }
    return count;
  }

  std::vector<Goal> mixed;
  /// Those that a fluid serves as it is.
  std::vector<Goal> pure;

 private:
  Word top_;
  int shift_;
  std::vector<std::pair<std::uint32_t, std::uint32_t>> near_;
};

}  // namespace mixgraph
