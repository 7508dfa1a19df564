// The beam searches for dilutions and blends. None proves anything. Each file says how its own
// works.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/grid.h"
#include "mixgraph/core/random.h"
#include "mixgraph/core/word.h"
#include "mixgraph/graph.h"
#include "mixgraph/problem.h"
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

  /// A state that holds more is offered only the moves that most often pay.
  static constexpr std::size_t few_numbers = 6;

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

/// For a few targets of two fluids. A graph that costs less than the one to beat, or an empty one.
MixingGraph serve_backward(const Problem& problem, const PricedBeam& options, Budget& budget);

/// The fluids must be few, the shares of all targets fit in a word, and no target be a pure fluid.
bool can_pour(const Problem& problem, std::size_t bits);

/// The same for a few blends.
MixingGraph mix_by_pouring(const Problem& problem, const PricedBeam& options, Budget& budget);

inline constexpr std::size_t max_spares = 14;

struct ForwardOptions {
  /// For each number of spares at each step. States with few are cheap, so more of them are kept.
  std::size_t work = 0;
  /// At most `max_spares`.
  std::size_t spares = 0;
  std::size_t max_mixers = 0;
  /// Knowing it early keeps out of the beam the states that could only waste more.
  std::size_t waste_to_beat = 0;
  /// No new try at the last goals starts once the budget is down to this.
  std::int64_t reserve = 0;
  std::uint64_t seed = 0;
};

/// Graphs with ever more mixers and ever less waste. The grid has one value to a droplet, and two
/// fluids.
std::vector<MixingGraph> serve_forward(const Problem& problem, const Grid& grid,
                                       const ForwardOptions& options, Budget& budget);

}  // namespace mixgraph
