// Boost.Polygon, told to use GMP for the few crossings that it cannot place in floating point.
// Without that, long edges that nearly meet at a corner lose a crossing, and with it whole areas.
// Boost's own gmp_override.hpp can be included in only one file of a program.
#pragma once

#include <gmpxx.h>

#include <boost/polygon/polygon.hpp>

namespace boost::polygon {

template <>
struct high_precision_type<int> {
  using type = mpq_class;
};

template <>
inline int convert_high_precision_type<int>(const mpq_class& v) {
  return static_cast<int>(mpz_class(v).get_si());
}

}  // namespace boost::polygon
