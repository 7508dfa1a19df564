// Targets as shares of the volume. A droplet's shares are binary fractions that sum to one, and any
// such shares can be made from enough of each fluid.
#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "mixgraph/problem.h"

namespace mixgraph {

/// What a target accepts of each fluid, within 0 to 1.
struct Window {
  Mixture ideal;
  Mixture low;
  Mixture high;
};

/// For a problem in shares, or one with just two fluids, which differ.
Window window_of(const Target& target, const Problem& problem);

/// The fluid that makes up the volume, as a buffer does: in every target its share follows from the
/// others'. Of several such, the most plentiful.
std::optional<std::size_t> filler_of(const Problem& problem);

/// Each fluid's share, in units of 2^-bits.
struct Ratio {
  std::size_t bits = 0;
  std::vector<Integer> parts;
};

/// The ratio of `bits` bits in the window that is nearest its ideal, if there is any.
std::optional<Ratio> ratio_in(const Window& window, std::size_t bits);

/// The same with the fewest bits, which is the least depth of a droplet in the window.
std::optional<Ratio> simplest_ratio(const Window& window);

/// For each target of a problem that has not been refuted.
std::vector<Ratio> simplest_ratios(const Problem& problem);

}  // namespace mixgraph
