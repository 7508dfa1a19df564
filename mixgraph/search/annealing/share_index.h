// Finds the droplets in a box with a few operations on words.
//
// Each lane is cut into bins of about 4% of their share. For each bin a set of bits holds the
// droplets that lie in it or below, so a range of bins is the difference of two sets, and a box is
// what its lanes' ranges have in common. A droplet that strays a little stays in its bins, and
// costs nothing.
#pragma once

#include <algorithm>
#include <bit>
#include <cstdint>
#include <utility>
#include <vector>

#include "mixgraph/search/annealing/anneal.h"

namespace mixgraph {

/// A set of small numbers.
class BitSet {
 public:
  explicit BitSet(std::size_t size) : words((size + 63) / 64) {}

  [[nodiscard]] bool has(std::size_t id) const { return (words[id / 64] >> id % 64 & 1) != 0; }
  void flip(std::size_t id) { words[id / 64] ^= std::uint64_t{1} << id % 64; }

  template <class Visit>
  static void for_each(std::size_t place, std::uint64_t word, const Visit& visit) {
    for (; word != 0; word &= word - 1) {
      visit(static_cast<std::uint32_t>(64 * place) +
            static_cast<std::uint32_t>(std::countr_zero(word)));
    }
  }

  std::vector<std::uint64_t> words;
};

template <std::size_t Lanes>
class ShareIndex {
 public:
  /// Every droplet starts with no share in any lane.
  ShareIndex(const RoughProblem& rough, std::size_t droplets)
      : lanes_(rough.lanes),
        words_((droplets + 63) / 64),
        first_bin_(raw_bin(rough.finest * negligible)),
        last_bin_(raw_bin(1) - first_bin_),
        rows_(static_cast<std::size_t>(last_bin_) + 2),
        below_(lanes_ * rows_ * words_, ~std::uint64_t{0}),
        bins_(droplets) {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      std::fill_n(&below_[lane * rows_ * words_], words_, 0);
    }
  }

  void move(std::size_t id, const Shares<Lanes>& shares) {
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      const std::size_t now = bin(shares[lane]);
      const std::size_t before = std::exchange(bins_[id][lane], now);
      for (std::size_t b = std::min(now, before); b < std::max(now, before); ++b) {
        below_[(lane * rows_ + b + 1) * words_ + id / 64] ^= std::uint64_t{1} << id % 64;
      }
    }
  }

  /// Visits those of `among` that lie in the box, and some that lie just outside. `among` gives
  /// each word of a set.
  template <class Among, class Visit>
  void find(const Box<Lanes>& box, const Among& among, const Visit& visit) const {
    std::array<const std::uint64_t*, Lanes> under = {};
    std::array<const std::uint64_t*, Lanes> over = {};
    for (std::size_t lane = 0; lane < lanes_; ++lane) {
      under[lane] = &below_[(lane * rows_ + bin(box.low[lane])) * words_];
      over[lane] = &below_[(lane * rows_ + bin(box.high[lane]) + 1) * words_];
    }
    for (std::size_t place = 0; place < words_; ++place) {
      std::uint64_t word = among(place);
      for (std::size_t lane = 0; lane < lanes_; ++lane) {
        word &= over[lane][place] & ~under[lane][place];
      }
      BitSet::for_each(place, word, visit);
    }
  }

  /// The words that one `find` reads.
  [[nodiscard]] std::size_t reads() const { return lanes_ * words_; }

 private:
  /// Of the finest target. Smaller shares are one bin with zero.
  static constexpr double negligible = 1.0 / 16;

  /// The exponent, and the first four bits after it.
  static std::int64_t raw_bin(double share) { return std::bit_cast<std::int64_t>(share) >> 48; }

  [[nodiscard]] std::size_t bin(double share) const {
    return static_cast<std::size_t>(
        std::clamp<std::int64_t>(raw_bin(share) - first_bin_, 0, last_bin_));
  }

  std::size_t lanes_;
  std::size_t words_;
  std::int64_t first_bin_;
  std::int64_t last_bin_;
  std::size_t rows_;
  /// By lane, then by bin: the droplets in lower bins.
  std::vector<std::uint64_t> below_;
  std::vector<std::array<std::size_t, Lanes>> bins_;
};

}  // namespace mixgraph
