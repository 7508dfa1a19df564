// Points of the plane in floating point, for the checks of a routed chip.
#pragma once

#include <algorithm>
#include <cmath>

#include "netlist/netlist.h"

namespace netlist::checks {

struct Vector {
  double x = 0;
  double y = 0;

  Vector() = default;
  Vector(double across, double down) : x(across), y(down) {}
  explicit Vector(Point point) : x(static_cast<double>(point.x)), y(static_cast<double>(point.y)) {}

  friend Vector operator+(Vector a, Vector b) { return {a.x + b.x, a.y + b.y}; }
  friend Vector operator-(Vector a, Vector b) { return {a.x - b.x, a.y - b.y}; }
  friend Vector operator*(Vector a, double scale) { return {a.x * scale, a.y * scale}; }
  friend double dot(Vector a, Vector b) { return a.x * b.x + a.y * b.y; }
  friend double cross(Vector a, Vector b) { return a.x * b.y - a.y * b.x; }

  [[nodiscard]] double size() const { return std::sqrt(x * x + y * y); }
  [[nodiscard]] Vector unit() const { return *this * (1 / size()); }
  /// Turned by a right angle, the way that `turn_at` counts as positive.
  [[nodiscard]] Vector normal() const { return {-y, x}; }
  [[nodiscard]] Vector turned(double angle) const {
    return *this * std::cos(angle) + normal() * std::sin(angle);
  }
  [[nodiscard]] Point rounded() const { return {std::llround(x), std::llround(y)}; }
};

/// The signed angle by which the way from `a` over `b` to `c` turns.
inline double turn_at(Point a, Point b, Point c) {
  const Vector in = Vector(b) - Vector(a);
  const Vector out = Vector(c) - Vector(b);
  return std::atan2(cross(in, out), dot(in, out));
}

/// How far before and after its corner an arc that turns by `angle` meets the straight parts.
inline double tangent_length(const Piece& piece, double angle) {
  return static_cast<double>(piece.radius) * std::tan(std::abs(angle) / 2);
}

/// The point of the segment from `a` to `b` that is nearest to `point`.
inline Vector nearest_on(Vector a, Vector b, Vector point) {
  const Vector way = b - a;
  const double square = dot(way, way);
  return square == 0 ? a : a + way * std::clamp(dot(point - a, way) / square, 0.0, 1.0);
}

/// How near two things come, and a point between them there.
struct Approach {
  double distance = HUGE_VAL;
  Vector place;

  void keep_nearer(const Approach& other) {
    if (other.distance < distance) *this = other;
  }
};

/// Of the segment from `a` to `b`, and that from `c` to `d`.
inline Approach approach_of(Vector a, Vector b, Vector c, Vector d) {
  const double a_side = cross(d - c, a - c);
  const double b_side = cross(d - c, b - c);
  if (a_side * b_side < 0 && cross(b - a, c - a) * cross(b - a, d - a) < 0) {
    return {0, a + (b - a) * (a_side / (a_side - b_side))};
  }
  const auto from = [](Vector point, Vector nearest) {
    return Approach{(point - nearest).size(), (point + nearest) * 0.5};
  };
  Approach best = from(a, nearest_on(c, d, a));
  best.keep_nearer(from(b, nearest_on(c, d, b)));
  best.keep_nearer(from(c, nearest_on(a, b, c)));
  best.keep_nearer(from(d, nearest_on(a, b, d)));
  return best;
}

}  // namespace netlist::checks
