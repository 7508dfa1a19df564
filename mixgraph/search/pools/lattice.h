// The weighted means of a centred pool that are exactly zero.
//
// Whole weights under which the droplets sum to zero form a lattice. It is reduced by the integral
// LLL algorithm (Cohen, "A Course in Computational Algebraic Number Theory"), and its points of a
// given total weight are then listed outward from equal weights. The time hardly depends on the
// bits of the values.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "mixgraph/core/budget.h"
#include "mixgraph/core/pool.h"
#include "mixgraph/core/word.h"

namespace mixgraph {

inline constexpr std::size_t max_related_droplets = 12;

/// A whole weight for each droplet.
using Weighting = std::array<std::int16_t, max_related_droplets>;

class RelationLattice {
 public:
  /// From 3 to `max_related_droplets` values, which sum to zero and are not all equal.
  RelationLattice(const std::vector<Word>& values, Budget& budget);

  /// Up to `most` weightings with no negative weight and a total of 2^bits, which is at most 2^14.
  /// Those that are twice one of fewer bits are left out.
  [[nodiscard]] std::vector<Weighting> weightings(int bits, std::size_t most, Budget& budget) const;

 private:
  struct Listing;
  void list(Listing& listing, std::size_t level, double room) const;

  /// Weights that give zero. Those of all rows but the last also have a total of zero.
  std::vector<std::vector<Word>> basis_;
  /// The Gram-Schmidt coefficients of the basis, and its squared lengths.
  std::vector<std::vector<double>> mu_;
  std::vector<double> lengths_;
};

/// The shortest plans, of under `max_mixes`, that it finds for any of `goals`, which have one
/// total.
std::vector<Plan> realize(const std::vector<Weighting>& goals, std::size_t slots, std::size_t width,
                          std::size_t max_mixes, Budget& budget);

}  // namespace mixgraph
