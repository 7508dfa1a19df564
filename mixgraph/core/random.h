// A generator of our own, since the standard's distributions differ between libraries.
#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <iterator>
#include <utility>

namespace mixgraph {

/// Mixes the bits of a word, as the last step of SplitMix64 does.
constexpr std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ (x >> 30)) * 0xBF58476D1CE4E5B9;
  x = (x ^ (x >> 27)) * 0x94D049BB133111EB;
  return x ^ (x >> 31);
}

/// Good to five digits, and unlike the C library's the same on every machine.
inline double rough_log2(double x) {
  constexpr double middle = 0.70710678118654752;
  int exponent = 0;
  const double mantissa = std::frexp(x, &exponent);
  const double t = (mantissa - middle) / (mantissa + middle);
  return exponent - 0.5 + t * (2.88539 + t * t * (0.9618 + t * t * 0.59));
}

class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(scramble(seed)) {}

  std::uint64_t word() { return scramble(state_ += 0x9E3779B97F4A7C15); }

  /// From 0 to `count` - 1, which must be under 2^32.
  template <class Count>
  Count below(Count count) {
    return static_cast<Count>(((word() >> 32) * static_cast<std::uint64_t>(count)) >> 32);
  }

  bool percent(int chance) { return below(100) < chance; }

  /// From 0 up to 1.
  double unit() { return static_cast<double>(word() >> 11) * 0x1p-53; }

  /// Exponential, with mean 1.
  double exponential() { return -0.693147 * rough_log2(1 - unit()); }

  template <class Items>
  void shuffle(Items& items) {
    for (std::size_t i = std::size(items); i > 1; --i) std::swap(items[i - 1], items[below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace mixgraph
