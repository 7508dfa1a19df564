// What the beams that steer by prices have in common.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>

#include "mixgraph/core/random.h"
#include "mixgraph/core/word.h"
#include "mixgraph/search/prices.h"

namespace mixgraph {

inline constexpr std::size_t max_beam_bits = 52;

struct PricedBeam {
  /// Of the shares: enough for every target, and at most `max_beam_bits`.
  std::size_t bits = 0;
  Prices prices;
  std::int64_t cost_to_beat = 0;
  std::size_t max_mixers = 0;
  /// About the work of one step, which sets the width.
  std::size_t work = 0;
  std::uint64_t seed = 0;

  /// States compete only with those of as many inputs, modulo this, so that thrifty ones survive.
  static constexpr std::size_t groups = 6;

  /// Of each group, where a state holds so many numbers.
  [[nodiscard]] std::size_t width(std::size_t numbers) const {
    return 1 + work / (groups * (60 + 2 * numbers * numbers));
  }

  /// How many to draw, where tolerances leave so many choices.
  static std::uint32_t first_states(double choices, std::size_t width) {
    return static_cast<std::uint32_t>(
        std::min(4 * choices - 3, static_cast<double>(2 * groups * width)));
  }
};

/// A weight for one run. No one choice suits every job.
inline int draw_near(int middle, Random& random) { return middle / 2 + random.below(middle + 1); }

/// A value from `low` to `high`. The round ones are the likeliest.
inline Word draw_round(Word low, Word high, Random& random) {
  const auto span = static_cast<std::uint64_t>(high - low);
  Word value = low + static_cast<Word>(random.word() % (span + 1));
  for (auto bit = random.below(2 + std::bit_width(span)); bit > 0; --bit) {
    if ((value >> bit << bit) >= low) value = value >> bit << bit;
  }
  return value;
}

}  // namespace mixgraph
