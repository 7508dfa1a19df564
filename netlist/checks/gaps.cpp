// How near the things on a routed chip come to each other.
#include "netlist/checks/strokes.h"

#include <vector>

namespace netlist::checks {
namespace {

using Edges = std::vector<std::array<Vec, 2>>;

Edges clipped(const Edges& edges, const Zone& zone) {
  Edges kept;
  for (const auto& [a, b] : edges) {
    const double length = (b - a).length();
    if (length == 0) continue;
    // The edge's line is inside the circle from `enters` to `leaves`.
    const Vec heading = (b - a).unit();
    const double middle = dot(zone.centre - a, heading);
    const double off = cross(heading, zone.centre - a);
    const double half_chord = std::sqrt(std::max(0.0, zone.radius * zone.radius - off * off));
    const double enters = std::clamp(middle - half_chord, 0.0, length);
    const double leaves = std::clamp(middle + half_chord, 0.0, length);
    const auto keep = [&, start = a](double from, double to) {
      if (from < to) kept.push_back({start + heading * from, start + heading * to});
    };
    if (zone.is_inside) {
      keep(enters, leaves);
    } else {
      keep(0, enters);
      keep(leaves, length);
    }
  }
  return kept;
}

bool lies_outside(const Stroke& stroke, const Zone& zone) {
  if (zone.is_inside) return false;
  const double furthest =
      std::max((stroke.start - zone.centre).length(), (stroke.end - zone.centre).length());
  return furthest + stroke.half <= zone.radius;
}

/// Without the arcs along which zones cut it: no two such parts come nearest in the middle of one.
Edges outline_of(const Stroke& stroke, std::span<const Zone> zones) {
  const std::vector<Vec> points = stroke.corners();
  Edges edges;
  edges.reserve(points.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    edges.push_back({points[p], points[(p + 1) % points.size()]});
  }
  for (const Zone& zone : zones) edges = clipped(edges, zone);
  return edges;
}

bool covers(const Stroke& stroke, Vec point) {
  const Vec offset = point - stroke.start;
  if (stroke.is_disc()) return offset.length() <= stroke.half;
  const double along = dot(offset, stroke.heading());
  return 0 <= along && along <= stroke.length() &&
         std::abs(cross(stroke.heading(), offset)) <= stroke.half;
}

}  // namespace

double to_edge(const Audit& audit, Vec point) {
  const Vec size = vec_of(audit.size);
  return audit.is_round() ? size.x / 2 - (point - size * 0.5).length()
                          : std::min({point.x, point.y, size.x - point.x, size.y - point.y});
}

Vec nearest_on(Vec a, Vec b, Vec point) {
  const Vec way = b - a;
  const double square = dot(way, way);
  return square == 0 ? a : a + way * std::clamp(dot(point - a, way) / square, 0.0, 1.0);
}

Approach approach_of(Vec a, Vec b, Vec c, Vec d) {
  const double a_side = cross(d - c, a - c);
  const double b_side = cross(d - c, b - c);
  if (a_side * b_side < 0 && cross(b - a, c - a) * cross(b - a, d - a) < 0) {
    return {0, a + (b - a) * (a_side / (a_side - b_side))};
  }
  Approach best;
  for (const auto& [point, start, end] : {std::array{a, c, d}, {b, c, d}, {c, a, b}, {d, a, b}}) {
    const Vec nearest = nearest_on(start, end, point);
    best.keep_nearer({(point - nearest).length(), (point + nearest) * 0.5});
  }
  return best;
}

Approach gap_between(const Stroke& a, const Stroke& b, std::span<const Zone> zones) {
  Approach nearest;
  for (const Zone& zone : zones) {
    if (lies_outside(a, zone) || lies_outside(b, zone)) return nearest;
  }
  const Edges first = outline_of(a, zones);
  const Edges second = outline_of(b, zones);
  for (const auto& [p, q] : first) {
    if (covers(b, p)) return {0, p};
    for (const auto& [r, s] : second) nearest.keep_nearer(approach_of(p, q, r, s));
  }
  for (const auto& edge : second) {
    if (covers(a, edge[0])) return {0, edge[0]};
  }
  return nearest;
}

}  // namespace netlist::checks
