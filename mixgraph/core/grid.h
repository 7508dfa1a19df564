// A problem in machine words, for the searches that go through millions of droplets.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "mixgraph/core/random.h"
#include "mixgraph/core/word.h"
#include "mixgraph/graph.h"
#include "mixgraph/problem.h"

namespace mixgraph {

/// Concentrations are measured from the least, in the step that measures every fluid.
struct Ruler {
  Rational least;
  Rational step;
  Integer steps = 1;

  explicit Ruler(const Problem& problem);
};

/// Values are whole numbers from 0 to `top`, and those of the fluids are multiples of 2^bits. There
/// is one for a concentration or for two fluids, and otherwise one for each fluid's share.
struct Grid {
  struct Goal {
    /// The points of the grid that serve.
    std::vector<Word> low;
    std::vector<Word> high;
    /// Rounded outward, to hold what serves between the points too.
    std::vector<Word> outer_low;
    std::vector<Word> outer_high;
  };

  std::size_t bits = 0;
  Word top = 0;
  std::vector<std::vector<Word>> fluids;
  std::vector<Goal> targets;
};

/// The most bits that a grid for this problem can have; nothing if it can have none.
std::optional<std::size_t> max_grid_bits(const Problem& problem);

Grid grid_of(const Problem& problem, std::size_t bits);

/// A droplet's values, in a fixed number of words so that the compiler can work on all at once.
template <class Lane, std::size_t Count>
struct Lanes {
  static constexpr std::size_t size = Count;
  std::array<Lane, Count> at = {};

  static Lanes of(const std::vector<Word>& values) {
    Lanes lanes;
    std::ranges::transform(values, lanes.at.begin(),
                           [](Word value) { return static_cast<Lane>(value); });
    return lanes;
  }

  template <class Operation>
  [[nodiscard]] Lanes with(const Lanes& other, Operation operation) const {
    Lanes result;
    for (std::size_t i = 0; i < Count; ++i) result.at[i] = operation(at[i], other.at[i]);
    return result;
  }

  /// All lanes or-ed together, which keeps any sign and the lowest set bit.
  [[nodiscard]] Lane bits() const {
    Lane all = 0;
    for (const Lane lane : at) all |= lane;
    return all;
  }

  [[nodiscard]] Lanes mean(const Lanes& other) const {
    return with(other, [](Lane a, Lane b) { return (a + b) >> 1; });
  }
  [[nodiscard]] bool has_mean(const Lanes& other) const {
    return (with(other, std::bit_xor<Lane>()).bits() & 1) == 0;
  }
  [[nodiscard]] Lanes least(const Lanes& other) const {
    return with(other, [](Lane a, Lane b) { return std::min(a, b); });
  }
  [[nodiscard]] Lanes most(const Lanes& other) const {
    return with(other, [](Lane a, Lane b) { return std::max(a, b); });
  }
  [[nodiscard]] bool at_most(const Lanes& other) const {
    return other.with(*this, std::minus<Lane>()).bits() >= 0;
  }
  [[nodiscard]] bool within(const Lanes& low, const Lanes& high) const {
    return low.at_most(*this) && at_most(high);
  }

  bool operator==(const Lanes& other) const {
    return with(other, std::bit_xor<Lane>()).bits() == 0;
  }
  bool operator<(const Lanes& other) const {
    return Count == 1 ? at[0] < other.at[0] : at < other.at;
  }
};

inline constexpr std::size_t max_lanes = 32;
/// Several shares of up to so many bits fit in half words, which is much faster.
inline constexpr std::size_t narrow_lane_bits = 29;

/// Calls `use` with the smallest kind of `Lanes` that holds the grid's values.
template <class Use>
auto with_lanes(const Grid& grid, const Use& use) {
  const std::size_t count = grid.fluids[0].size();
  const bool narrow = grid.top <= Word{1} << narrow_lane_bits;
  if (count == 1) return use(Lanes<Word, 1>());
  if (count <= 8 && narrow) return use(Lanes<std::int32_t, 8>());
  if (count <= 16 && narrow) return use(Lanes<std::int32_t, 16>());
  return use(Lanes<Word, max_lanes>());
}

}  // namespace mixgraph
