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
  std::vector<Vec> points;
  if (stroke.is_disc()) {
    points = polygon_of(stroke.start, stroke.half);
  } else {
    const std::array<Vec, 4> corners = stroke.corners();
    points.assign(corners.begin(), corners.end());
  }
  Edges edges;
  edges.reserve(points.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    edges.push_back({points[p], points[(p + 1) % points.size()]});
  }
  for (const Zone& zone : zones) edges = clipped(edges, zone);
  return edges;
}

}  // namespace

Approach gap_between(const Stroke& a, const Stroke& b, std::span<const Zone> zones) {
  Approach nearest;
  for (const Zone& zone : zones) {
    if (lies_outside(a, zone) || lies_outside(b, zone)) return nearest;
  }
  const Edges first = outline_of(a, zones);
  const Edges second = outline_of(b, zones);
  for (const auto& [p, q] : first) {
    if (b.covers(p)) return {0, p};
    for (const auto& [r, s] : second) nearest.keep_nearer(approach_of(p, q, r, s));
  }
  for (const auto& edge : second) {
    if (a.covers(edge[0])) return {0, edge[0]};
  }
  return nearest;
}

}  // namespace netlist::checks
