#include "netlist/route/model/tiles.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "netlist/model/cells.h"
#include "netlist/route.h"

namespace netlist::routing {
namespace {

/// The two ports that are led out of the top of a block. Their leads rise at `exits`, from the
/// cell's left edge, and the first is the left one.
struct Face {
  std::array<std::uint32_t, 2> ports;
  std::array<Length, 2> exits;
};

/// Nothing if one is on the bottom edge, or below a port of the other face on a side.
std::optional<Face> face_of(const Footprint& part, std::uint32_t first, Length pitch) {
  Face face{{first, first + 1}, {}};
  for (std::size_t i = 0; i < 2; ++i) {
    const Point port = part.ports.at(first + i);
    const Point way = outward(part.box, port);
    Length above = 0;
    for (std::uint32_t other = 0; other < part.ports.size() && way.y == 0; ++other) {
      if (part.ports.at(other).x != port.x || part.ports.at(other).y >= port.y) continue;
      if (other / 2 != first / 2) return std::nullopt;
      ++above;
    }
    if (way.y > 0) return std::nullopt;
    face.exits.at(i) = port.x + way.x * (1 + above) * pitch;
  }
  if (face.exits[0] < face.exits[1]) return face;
  return Face{{first + 1, first}, {face.exits[1], face.exits[0]}};
}

/// The outer and the inner lead of a face, for a cell whose top left is at `corner`.
std::array<CellTile::Lead, 2> leads_of(const Face& face, const Footprint& part, Point corner,
                                       const Tiles& tiles, Length radius) {
  const Length pitch = tiles.pitch;
  // A slide may be drawn back by a cell, for a meander's surplus.
  const Length tip = std::max(pitch, corner.x + face.exits[1]) + 2 * radius + pitch;
  std::array<CellTile::Lead, 2> leads = {
      {{face.ports[0], {{0, -pitch / 2}, {0, pitch}}},
       {face.ports[1], {{pitch, -pitch / 2}, {pitch, 0}, {tip, 0}, {tip, pitch}}, 1}}};
  for (std::size_t i = 0; i < 2; ++i) {
    std::vector<Point>& points = leads.at(i).points;
    const Point at = part.ports.at(face.ports.at(i));
    points.push_back({corner.x + face.exits.at(i), pitch});
    points.push_back({corner.x + face.exits.at(i), corner.y + at.y});
    if (at.x != face.exits.at(i)) points.push_back(corner + at);
    // The outer channel goes on from the junction, round a bend. The inner one stops a cell short
    // of the junction, and may lose a bend.
    double& drop = leads.at(i).drop;
    drop = (static_cast<double>(pitch) / 2 - tiles.bend_saving()) * (i == 0 ? 1 : -1);
    for (std::size_t p = 1; p < points.size(); ++p) {
      drop += static_cast<double>(distance(points[p - 1], points[p])) -
              (p > 1 ? corner_saving(radius, {1, 0}, {0, 1}) : 0);
    }
  }
  return leads;
}

/// The outlets' face is the inlets' of the same cell, turned half a circle.
std::optional<std::pair<Body, CellTile>> tile_of(const LibraryCell& cell, Orientation orientation,
                                                 const Tiles& tiles, Length radius) {
  const Length pitch = tiles.pitch;
  const std::array parts = {
      instance_of(cell, orientation),
      instance_of(cell, {(orientation.quarter_turns + 2) % 4, orientation.mirrored})};
  const std::optional<Face> inlets = face_of(parts[0], 0, pitch);
  const std::optional<Face> outlets = face_of(parts[1], 2, pitch);
  if (!inlets || !outlets) return std::nullopt;
  const Length width = parts[0].box.width;
  const Length height = parts[0].box.height;
  const Length slide = 2 * radius + pitch + static_cast<Length>(std::ceil(tiles.bend_saving()));
  const auto left_of = [&](const Face& own, const Face& other) {
    return std::max({-tiles.overhang, 2 * radius - own.exits[0], slide + other.exits[1] - width});
  };
  const Length left = left_of(*inlets, *outlets);
  const auto cells = [&](Length span) { return static_cast<int>((span + pitch - 1) / pitch) + 1; };
  Body body;
  body.columns = cells(std::max(left + width + left_of(*outlets, *inlets), pitch + slide));
  // At each end: a row for each lead to run sideways in, and one for them to reach the cell.
  body.rows = cells(height + 4 * pitch);
  const Point far = {(body.columns - 1) * pitch, (body.rows - 1) * pitch};
  const auto [first, second] = leads_of(*inlets, parts[0], {left, 2 * pitch}, tiles, radius);
  auto turned = leads_of(*outlets, parts[1], {far.x - left - width, far.y - 2 * pitch - height},
                         tiles, radius);
  for (CellTile::Lead& lead : turned) {
    for (Point& point : lead.points) point = far - point;
    lead.slide = -lead.slide;
  }
  return std::pair(
      body,
      CellTile{{left, 2 * pitch, width, height}, {first, second, turned[1], turned[0]}, radius});
}

}  // namespace

bool fit_cell(const LibraryCell& cell, const Technology& technology, Tiles& tiles) {
  const Widths& widths = tiles.widths;
  const Length widest = std::max(widths.link, widths.feed);
  if (port_gap(cell) < widest + technology.channel_spacing) {
    throw Unroutable(
        "cells.mixer.ports",
        fmt::format("two ports of {} are {} um apart, and channels {} um wide with a wall between "
                    "need {}; move them apart, or lower 'spacing'",
                    cell.name, port_gap(cell), widest, widest + technology.channel_spacing));
  }
  for (const Orientation orientation : all_orientations) {
    const auto tile = tile_of(cell, orientation, tiles, std::min(tiles.radius, widest * 3 / 4 + 1));
    if (!tile || (tiles.cell &&
                  tile->first.columns * tile->first.rows >= tiles.body.columns * tiles.body.rows)) {
      continue;
    }
    tiles.body = tile->first;
    tiles.cell = tile->second;
  }
  if (!tiles.cell) {
    throw Unroutable(
        "cells.mixer.ports",
        fmt::format("the inlets and outlets of {} alternate round its edge, and the router needs "
                    "the inlets to be neighbours; leave out --route, and use your own router",
                    cell.name));
  }
  tiles.body.drop = static_cast<double>(cell.resistance) * widths.drop(widths.feed);
  const double excess = cell.time_ms.get_d() / widths.milliseconds() - tiles.body.drop;
  const auto trimmer = widths.trimmer(excess, tiles.pitch - tiles.cell->radius - 1, widest);
  if (!trimmer) return false;
  tiles.body.trimmer = *trimmer;
  for (const int pin : {2, 3}) {
    tiles.cell->leads.at(pin).drop +=
        static_cast<double>(trimmer->length) * (widths.drop(trimmer->width) - 1);
  }
  return true;
}

}  // namespace netlist::routing
