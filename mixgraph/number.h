// Exact numbers. No floating point decides a concentration anywhere in mixsynth.
#pragma once

#include <gmpxx.h>

#include <cstddef>
#include <string>
#include <vector>

namespace mixgraph {

using Integer = mpz_class;
using Rational = mpq_class;

/// What a droplet holds: one concentration, or in a blend each fluid's share of the volume.
using Mixture = std::vector<Rational>;

/// `numerator / denominator` in lowest terms. The denominator must not be zero.
Rational fraction(const Integer& numerator, const Integer& denominator);

/// `base` to the power of `exponent`, which may be negative unless `base` is zero.
Rational power(const Rational& base, long exponent);

Integer round_down(const Rational& value);
Integer round_up(const Rational& value);
Integer round_to_nearest(const Rational& value);

/// The largest rational of which both are whole multiples; zero if both are zero.
Rational common_measure(const Rational& a, const Rational& b);

/// What is left of a nonzero number without its factors of two.
Integer odd_part(const Integer& value);

/// The number of binary digits of the magnitude; zero for zero.
std::size_t bit_length(const Integer& value);

/// True if the denominator is a power of two.
bool is_binary(const Rational& value);

/// How often two divides the denominator: the bits after the point of a binary fraction.
std::size_t precision(const Rational& value);

/// The droplet that a mixer makes of two.
Mixture midpoint(const Mixture& a, const Mixture& b);

/// For people: rounded to `digits` significant digits, with an exponent if very large or small.
std::string decimal_text(const Rational& value, int digits = 6);

/// For people: exact where that is short, as `0.25` or `1/3`, and otherwise rounded.
std::string short_text(const Rational& value);

/// Every digit of a decimal fraction, with no exponent. Other values are rounded to 12 places.
std::string plain_text(const Rational& value);

}  // namespace mixgraph
