// What a part of a graph must still send to each target, for the search by pouring.
#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>

namespace mixgraph {

/// A share for each target, side by side in one word.
using Amount = std::uint64_t;

struct Residual {
  static constexpr std::size_t amount_bits = 54;
  /// A mixer with one output left, a mixer with both, or from here on each fluid.
  static constexpr std::uint32_t half_used = 0;
  static constexpr std::uint32_t fresh = 1;
  static constexpr std::uint32_t first_fluid = 2;

  Amount amount : amount_bits;
  std::uint64_t kind : 64 - amount_bits;

  [[nodiscard]] Residual less(Amount poured) const {
    return {amount - poured, kind == fresh ? half_used : kind};
  }
};

/// Arithmetic on all the shares of an amount at once. Each has a spare bit above it, for borrows.
class Packing {
 public:
  /// A share runs from 0 to 2^bits.
  Packing(std::size_t targets, std::size_t bits) : bits_(bits), width_(bits + 2) {
    for (std::size_t t = 0; t < targets; ++t) ones_ |= of(t, 1);
    spares_ = ones_ << (bits + 1);
  }

  static bool fits(std::size_t targets, std::size_t bits) {
    return targets * (bits + 2) <= Residual::amount_bits;
  }

  [[nodiscard]] Amount of(std::size_t target, std::uint64_t share) const {
    return share << target * width_;
  }

  /// The shares that are a whole droplet.
  [[nodiscard]] Amount whole(Amount amount) const { return amount & ones_ << bits_; }

  [[nodiscard]] Amount least(Amount a, Amount b) const {
    const Amount b_is_less = widen(((a | spares_) - b) & spares_);
    return (b & b_is_less) | (a & ~b_is_less);
  }

  /// Every bit of the shares that are not zero.
  [[nodiscard]] Amount present(Amount amount) const {
    return widen(((amount | spares_) - ones_) & spares_);
  }

  /// The lowest set bit of each share.
  [[nodiscard]] Amount units(Amount amount) const { return amount & ~((amount | spares_) - ones_); }

  /// The binary places of the finest share.
  [[nodiscard]] int places(Amount amount) const {
    Amount all = Amount{1} << bits_;
    for (; amount != 0; amount >>= width_) all |= amount;
    return static_cast<int>(bits_) - std::countr_zero(all);
  }

 private:
  /// From spare bits to the shares under them.
  [[nodiscard]] Amount widen(Amount spares) const { return spares - (spares >> (bits_ + 1)); }

  std::size_t bits_;
  std::size_t width_;
  Amount ones_ = 0;
  Amount spares_ = 0;
};

}  // namespace mixgraph
