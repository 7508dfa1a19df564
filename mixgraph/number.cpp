#include "mixgraph/number.h"

#include <algorithm>
#include <stdexcept>

namespace mixgraph {
namespace {

/// Writes `digits` times 10^-places with a point, and no zeros at the end.
std::string with_point(std::string digits, long places) {
  if (places <= 0) return digits + std::string(static_cast<std::size_t>(-places), '0');
  const auto after = static_cast<std::size_t>(places);
  if (digits.size() <= after) digits.insert(0, after + 1 - digits.size(), '0');
  digits.insert(digits.size() - after, ".");
  digits.erase(digits.find_last_not_of('0') + 1);
  if (digits.back() == '.') digits.pop_back();
  return digits;
}

/// The decimal places that write `value` exactly, or -1 if none do.
long exact_places(const Rational& value) {
  Integer rest = odd_part(value.get_den());
  const Integer five = 5;
  const auto fives = mpz_remove(rest.get_mpz_t(), rest.get_mpz_t(), five.get_mpz_t());
  return rest == 1 ? static_cast<long>(std::max<std::size_t>(fives, precision(value))) : -1;
}

}  // namespace

Rational fraction(const Integer& numerator, const Integer& denominator) {
  if (denominator == 0) throw std::invalid_argument("a fraction needs a denominator other than 0");
  Rational value(numerator, denominator);
  value.canonicalize();
  return value;
}

Rational power(const Rational& base, long exponent) {
  // GMP ends the process when a number passes its own limit, which is far above this one.
  constexpr std::size_t max_bits = std::size_t{1} << 32;
  const std::size_t bits = bit_length(base.get_num()) + bit_length(base.get_den());
  const auto size = static_cast<unsigned long>(exponent);
  const unsigned long times = exponent < 0 ? 0 - size : size;
  if (bits > 2 && times > max_bits / bits) {
    throw std::invalid_argument("a power is too large to hold");
  }
  Integer top;
  Integer bottom;
  mpz_pow_ui(top.get_mpz_t(), base.get_num_mpz_t(), times);
  mpz_pow_ui(bottom.get_mpz_t(), base.get_den_mpz_t(), times);
  return exponent < 0 ? fraction(bottom, top) : Rational(top, bottom);
}

Integer round_down(const Rational& value) {
  Integer result;
  mpz_fdiv_q(result.get_mpz_t(), value.get_num_mpz_t(), value.get_den_mpz_t());
  return result;
}

Integer round_up(const Rational& value) { return -round_down(-value); }

Integer round_to_nearest(const Rational& value) { return round_down(value + Rational(1, 2)); }

Rational common_measure(const Rational& a, const Rational& b) {
  return fraction(gcd(a.get_num(), b.get_num()), lcm(a.get_den(), b.get_den()));
}

Integer odd_part(const Integer& value) {
  if (value == 0) throw std::invalid_argument("zero has no odd part");
  return value >> mpz_scan1(value.get_mpz_t(), 0);
}

std::size_t bit_length(const Integer& value) {
  return value == 0 ? 0 : mpz_sizeinbase(value.get_mpz_t(), 2);
}

bool is_binary(const Rational& value) { return mpz_popcount(value.get_den_mpz_t()) == 1; }

std::size_t precision(const Rational& value) { return mpz_scan1(value.get_den_mpz_t(), 0); }

Mixture midpoint(const Mixture& a, const Mixture& b) {
  if (a.size() != b.size()) throw std::invalid_argument("mixtures of two sizes cannot be mixed");
  Mixture result(a.size());
  for (std::size_t i = 0; i < a.size(); ++i) result[i] = (a[i] + b[i]) >> 1;
  return result;
}

std::string decimal_text(const Rational& value, int digits) {
  if (digits < 1) throw std::invalid_argument("a number needs at least one digit");
  if (value == 0) return "0";
  const Rational size = abs(value);
  const std::string sign = value < 0 ? "-" : "";
  long exponent = static_cast<long>(mpz_sizeinbase(size.get_num_mpz_t(), 10)) -
                  static_cast<long>(mpz_sizeinbase(size.get_den_mpz_t(), 10)) + 1;
  while (power(10, exponent) > size) --exponent;
  std::string text = round_to_nearest(size * power(10, digits - 1 - exponent)).get_str();
  if (std::ssize(text) > digits) {  // 9.99 became 10.0
    text.pop_back();
    ++exponent;
  }
  if (exponent >= -5 && exponent < 10) return sign + with_point(text, digits - 1 - exponent);
  return sign + with_point(text, digits - 1) + "e" + std::to_string(exponent);
}

std::string short_text(const Rational& value) {
  constexpr std::size_t longest = 12;
  const long places = exact_places(value);
  if (places >= 0 && places <= 4 && bit_length(value.get_num()) <= 36) return plain_text(value);
  if (bit_length(value.get_num()) + bit_length(value.get_den()) <= 4 * longest) {
    if (std::string exact = value.get_str(); exact.size() <= longest) return exact;
  }
  return decimal_text(value);
}

std::string plain_text(const Rational& value) {
  if (value.get_den() == 1) return value.get_str();
  const long exact = exact_places(value);
  const long places = exact < 0 ? 12 : exact;
  const Integer digits = round_to_nearest(abs(value) * power(10, places));
  return (value < 0 && digits != 0 ? "-" : "") + with_point(digits.get_str(), places);
}

}  // namespace mixgraph
