#include "netlist/model/shapes.h"

#include <algorithm>
#include <cmath>

namespace netlist {
namespace {

Vec heading_of(Point from, Point to) { return (vec_of(to) - vec_of(from)).unit(); }

}  // namespace

Station start_of(const Piece& piece) {
  return {vec_of(piece.points[0]), heading_of(piece.points[0], piece.points[1])};
}

Station end_of(const Piece& piece) {
  return {vec_of(piece.points.back()), heading_of(piece.points.end()[-2], piece.points.back())};
}

std::vector<Bend> bends_of(const Piece& piece) {
  const std::vector<Point>& points = piece.points;
  std::vector<Bend> bends;
  for (std::size_t i = 1; i + 1 < points.size(); ++i) {
    const Vec in = heading_of(points[i - 1], points[i]);
    const Vec out = heading_of(points[i], points[i + 1]);
    const double angle = std::atan2(cross(in, out), dot(in, out));
    if (std::abs(angle) < 1e-9) continue;
    const double cut = static_cast<double>(piece.radius) * std::tan(std::abs(angle) / 2);
    const Vec corner = vec_of(points[i]);
    bends.push_back({{corner - in * cut, in}, {corner + out * cut, out}, angle});
  }
  return bends;
}

std::size_t chords_for(double radius, double angle, double tolerance) {
  // A chord that spans the angle a lies at most r a² / 8 from its arc.
  const double chords = std::ceil(std::abs(angle) * std::sqrt(radius / (8 * tolerance)));
  return std::max<std::size_t>(1, static_cast<std::size_t>(chords));
}

std::vector<Station> stations_of(const Piece& piece, double tolerance) {
  const auto radius = static_cast<double>(piece.radius);
  std::vector<Station> stations = {start_of(piece)};
  // Bends may follow each other at once, or overlap by the rounding of their corners.
  const auto is_onward = [&](const Station& next) {
    return dot(next.at - stations.back().at, next.heading) > tolerance / 2;
  };
  for (const Bend& bend : bends_of(piece)) {
    if (is_onward(bend.start)) stations.push_back(bend.start);
    const Vec to_centre = bend.start.heading.normal() * std::copysign(radius, bend.angle);
    const std::size_t chords =
        chords_for(radius + static_cast<double>(piece.width) / 2, bend.angle, tolerance);
    for (std::size_t chord = 1; chord < chords; ++chord) {
      const double angle = bend.angle * static_cast<double>(chord) / static_cast<double>(chords);
      stations.push_back(
          {bend.start.at + to_centre - to_centre.turned(angle), bend.start.heading.turned(angle)});
    }
    stations.push_back(bend.end);
  }
  const Station last = end_of(piece);
  if (stations.size() > 1 && !is_onward(last)) stations.pop_back();
  stations.push_back(last);
  return stations;
}

Rect bounds_of(const Path& path) {
  const Vec first = vec_of(path.front().points.front());
  Rect bounds = {first, first};
  for (const Piece& piece : path) {
    const double half = static_cast<double>(piece.width) / 2;
    for (const Station& station : stations_of(piece, half / 10)) {
      bounds = bounds.with(station.at - Vec{half, half}).with(station.at + Vec{half, half});
    }
  }
  return bounds;
}

}  // namespace netlist
