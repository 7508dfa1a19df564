// How a centre line turns, and how near two segments come, for the checks of a routed chip.
#pragma once

#include <algorithm>
#include <cmath>

#include "netlist/model/plane.h"

namespace netlist::checks {

/// The signed angle by which the way from `a` over `b` to `c` turns.
inline double turn_at(Point a, Point b, Point c) {
  const Vec in = vec_of(b) - vec_of(a);
  const Vec out = vec_of(c) - vec_of(b);
  return std::atan2(cross(in, out), dot(in, out));
}

/// How far before and after its corner an arc that turns by `angle` meets the straight parts.
inline double tangent_length(const Piece& piece, double angle) {
  return static_cast<double>(piece.radius) * std::tan(std::abs(angle) / 2);
}

/// The point of the segment from `a` to `b` that is nearest to `point`.
inline Vec nearest_on(Vec a, Vec b, Vec point) {
  const Vec way = b - a;
  const double square = dot(way, way);
  return square == 0 ? a : a + way * std::clamp(dot(point - a, way) / square, 0.0, 1.0);
}

/// How near two things come, and a point between them there.
struct Approach {
  double distance = HUGE_VAL;
  Vec place;

  void keep_nearer(const Approach& other) {
    if (other.distance < distance) *this = other;
  }
};

/// Of the segment from `a` to `b`, and that from `c` to `d`.
inline Approach approach_of(Vec a, Vec b, Vec c, Vec d) {
  const double a_side = cross(d - c, a - c);
  const double b_side = cross(d - c, b - c);
  if (a_side * b_side < 0 && cross(b - a, c - a) * cross(b - a, d - a) < 0) {
    return {0, a + (b - a) * (a_side / (a_side - b_side))};
  }
  const auto from = [](Vec point, Vec nearest) {
    return Approach{(point - nearest).length(), (point + nearest) * 0.5};
  };
  Approach best = from(a, nearest_on(c, d, a));
  best.keep_nearer(from(b, nearest_on(c, d, b)));
  best.keep_nearer(from(c, nearest_on(a, b, c)));
  best.keep_nearer(from(d, nearest_on(a, b, d)));
  return best;
}

}  // namespace netlist::checks
