// Points and simple figures on the chip, in micrometres that need not be whole. y is downward.
#pragma once

#include <algorithm>
#include <cmath>

#include "netlist/netlist.h"

namespace netlist {

struct Vec {
  double x = 0;
  double y = 0;

  Vec operator+(Vec other) const { return {x + other.x, y + other.y}; }
  Vec operator-(Vec other) const { return {x - other.x, y - other.y}; }
  Vec operator*(double factor) const { return {x * factor, y * factor}; }
  friend double dot(Vec a, Vec b) { return a.x * b.x + a.y * b.y; }
  /// Positive if `b` points clockwise of `a`, as the chip is drawn.
  friend double cross(Vec a, Vec b) { return a.x * b.y - a.y * b.x; }
  [[nodiscard]] double length() const { return std::sqrt(x * x + y * y); }
  [[nodiscard]] Vec unit() const { return *this * (1 / length()); }
  /// A quarter turn clockwise.
  [[nodiscard]] Vec normal() const { return {-y, x}; }
  /// Clockwise, in radians.
  [[nodiscard]] Vec turned(double angle) const {
    return *this * std::cos(angle) + normal() * std::sin(angle);
  }
};

inline Vec vec_of(Point point) {
  return {static_cast<double>(point.x), static_cast<double>(point.y)};
}

inline Point nearest_point(Vec at) { return {std::llround(at.x), std::llround(at.y)}; }

inline double area_of(Point size) { return vec_of(size).x * vec_of(size).y; }

struct Disc {
  Vec centre;
  double radius = 0;
};

/// Upright, from its top left corner to its bottom right.
struct Rect {
  Vec low;
  Vec high;

  static Rect around(Vec centre, Vec size) { return {centre - size * 0.5, centre + size * 0.5}; }
  [[nodiscard]] Vec centre() const { return (low + high) * 0.5; }
  [[nodiscard]] Vec size() const { return high - low; }
  [[nodiscard]] Rect grown(double by) const { return {low - Vec{by, by}, high + Vec{by, by}}; }
  /// The least rectangle that also holds `point`.
  [[nodiscard]] Rect with(Vec point) const {
    return {{std::min(low.x, point.x), std::min(low.y, point.y)},
            {std::max(high.x, point.x), std::max(high.y, point.y)}};
  }
};

inline Rect rect_of(const Box& box) {
  return {vec_of({box.x, box.y}), vec_of({box.x + box.width, box.y + box.height})};
}

}  // namespace netlist
