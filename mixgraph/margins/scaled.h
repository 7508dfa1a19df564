// Floating point with an exponent of its own. A double ends at 2^-1074, and a dilution need not.
#pragma once

#include <algorithm>
#include <cmath>

#include "mixgraph/number.h"

namespace mixgraph {

/// `mantissa` times two to the `exponent`.
struct Scaled {
  /// Zero's exponent, which is below any other.
  static constexpr long lowest = -(1L << 30);

  double mantissa = 0;
  long exponent = lowest;

  static Scaled of(double value, long exponent = 0) {
    int own = 0;
    const double mantissa = std::frexp(value, &own);
    return value == 0 ? Scaled() : Scaled{mantissa, exponent + own};
  }

  /// Good to a few units in the last place.
  static Scaled of(const Rational& value) {
    long above = 0;
    long below = 0;
    const double numerator = mpz_get_d_2exp(&above, value.get_num_mpz_t());
    const double denominator = mpz_get_d_2exp(&below, value.get_den_mpz_t());
    return of(numerator / denominator, above - below);
  }

  /// As a multiple of two to the `unit`. It may round to zero or to infinity.
  [[nodiscard]] double in_units(long unit) const {
    constexpr long past_any_double = 4000;
    return std::ldexp(
        mantissa, static_cast<int>(std::clamp(exponent - unit, -past_any_double, past_any_double)));
  }
};

/// Exactly `value` times two to the `unit`.
inline Rational times_power_of_two(double value, long unit) {
  Rational result(value);
  if (value == 0) return result;
  if (unit >= 0) return result << static_cast<unsigned long>(unit);
  return result >> static_cast<unsigned long>(-unit);
}

}  // namespace mixgraph
