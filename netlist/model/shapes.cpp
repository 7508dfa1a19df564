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
    const double cut = piece.radius * std::tan(std::abs(angle) / 2);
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
  const double radius = piece.radius;
  std::vector<Station> stations = {start_of(piece)};
  // Bends may follow each other at once, or overlap by the rounding of their corners.
  const auto is_onward = [&](const Station& next) {
    return dot(next.at - stations.back().at, next.heading) > tolerance / 2;
  };
  for (const Bend& bend : bends_of(piece)) {
    if (is_onward(bend.start)) stations.push_back(bend.start);
    const Vec to_centre = bend.start.heading.normal() * std::copysign(radius, bend.angle);
    const std::size_t chords = chords_for(radius + piece.width / 2.0, bend.angle, tolerance);
    for (std::size_t chord = 1; chord < chords; ++chord) {
      const double angle = bend.angle * chord / chords;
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
    const double half = piece.width / 2.0;
    for (const Station& station : stations_of(piece, half / 10)) {
      bounds = bounds.with(station.at - Vec{half, half}).with(station.at + Vec{half, half});
    }
  }
  return bounds;
}

Outline outline_of(const Netlist& chip) {
  const Technology& technology = chip.technology();
  const std::optional<SubstrateArea> area = substrate_area(technology);
  if (area && area->is_round && chip.layout().size == Point{area->width, area->height}) {
    return {vec_of(chip.layout().size), true, static_cast<double>(area->rim)};
  }
  return {vec_of(chip.layout().size), false, static_cast<double>(technology.margin)};
}

MixerPaths paths_of(const Netlist& chip, const Component& mixer) {
  if (is_cell(chip, mixer)) return {};
  return chip.is<Routed>() ? chip.paths(mixer) : PlacedMixer(chip, mixer).paths();
}

Disc well_of(const Footprint& part) {
  const Rect box = rect_of(part.box);
  return {box.centre(), std::min(box.size().x, box.size().y) / 2};
}

Disc disc_around(const Netlist& chip, const Component& part) {
  const Rect box = rect_of(chip.footprint(part).box);
  return is_cell(chip, part) ? Disc{box.centre(), box.size().length() / 2}
                             : well_of(chip.footprint(part));
}

Path whole_path(const Netlist& chip, const Channel& channel) {
  const Component& source = chip.components[channel.from.component];
  const Component& sink = chip.components[channel.to.component];
  const Path& route = chip.route(channel);
  const Piece& first = route.front();
  const Piece& last = route.back();
  const auto mouth = [&](const Component& well, const Piece& piece, Point from, Point to) {
    return is_cell(chip, well) ? Path() : Path{{0, piece.width, piece.radius, {from, to}}};
  };
  Path path = source.kind == Kind::mixer
                  ? chip.paths(source).outlets.at(channel.from.port - 2)
                  : mouth(source, first, chip.footprint(source).box.centre(), first.points[0]);
  const Path end = sink.kind == Kind::mixer
                       ? chip.paths(sink).inlets.at(channel.to.port)
                       : mouth(sink, last, last.points.back(), chip.footprint(sink).box.centre());
  path.insert(path.end(), route.begin(), route.end());
  path.insert(path.end(), end.begin(), end.end());
  return path;
}

std::vector<Piece> stubs_of(const Track& track) {
  const auto& [from, to] = track.stubs;
  return {{0, track.width, 0, {from.start, from.end}}, {0, track.width, 0, {to.end, to.start}}};
}

std::vector<Disc> vias_of(const Path& path, const Technology& technology) {
  std::vector<Disc> vias;
  for (std::size_t i = 1; i < path.size(); ++i) {
    if (path[i].layer == path[i - 1].layer) continue;
    vias.push_back({vec_of(path[i].points[0]), static_cast<double>(technology.via_radius)});
  }
  return vias;
}

std::vector<Path> all_paths(const Netlist& chip) {
  std::vector<Path> paths;
  paths.reserve(chip.channels.size() + chip.components.size());
  for (const Channel& channel : chip.channels) paths.push_back(whole_path(chip, channel));
  for (const Component& part : chip.components) {
    if (part.kind == Kind::mixer) paths.push_back(chip.paths(part).body);
  }
  return paths;
}

double chord_tolerance(const Technology& technology) {
  // A bend then loses under half a percent of its width.
  return std::min(1.0, static_cast<double>(technology.min_width) / 200);
}

}  // namespace netlist
