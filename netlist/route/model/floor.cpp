#include "netlist/route/model/floor.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <ranges>
#include <utility>

#include "netlist/model/plane.h"

namespace netlist::routing {
namespace {

/// Of a side's strip, beyond the margin.
constexpr Length side_pitches = 2;
/// A frame starts about as oblong as a slide or plate.
constexpr double first_aspect = 1.3;
/// To keep a limit, a frame may be about half this many times as high as usual.
constexpr int most_stretch = 8;

Length border_of(const Technology& process) {
  return std::max(process.margin, process.port_edge.value_or(0) - process.port_radius);
}

/// Zero for a point within it.
Point offset_to(const KeepOut& area, Point point) {
  return {std::max<Length>({0, area.x - point.x, point.x - area.x - area.width}),
          std::max<Length>({0, area.y - point.y, point.y - area.y - area.height})};
}

}  // namespace

bool needs_floor(const Technology& technology) {
  return technology.port_grid || technology.port_edge || !technology.port_places.empty() ||
         !technology.keep_outs.empty();
}

Block frame_of(double cells, const SizeLimit& fits) {
  const int usual = 1 + static_cast<int>(std::sqrt(cells / first_aspect));
  Block best = {0, 0, 0, 0};
  // Ever further from the usual rows, to either side in turn.
  for (int turn = 0; turn < most_stretch * usual && static_cast<double>(best.area()) < cells;
       ++turn) {
    const int rows = usual + (turn % 2 == 0 ? turn / 2 : -(turn + 1) / 2);
    if (rows < 1) continue;
    const auto columns = std::views::iota(1, 2 + static_cast<int>(cells / rows));
    const auto too_many = std::ranges::partition_point(
        columns, [&](int across) { return !fits || fits(across, rows); });
    const Block frame = {0, 0, static_cast<int>(too_many - columns.begin()) - 1, rows - 1};
    if (frame.area() > best.area()) best = frame;
  }
  return best;
}

Floor::Floor(const Technology& process, const Tiles& tiles, GridCell cells)
    : Floor(process, tiles, tiles.drawn_size(cells.x, cells.y) + Point{2, 2} * border_of(process)) {
}

Floor::Floor(const Technology& process, const Tiles& tiles, Point size)
    : technology(process), frame{size, {}}, tiles_(tiles) {
  const std::optional<SubstrateArea> area = substrate_area(technology);
  rim_ = area ? area->rim : technology.margin;
  is_round_ = area && area->is_round;
  const auto cells_in = [&](Length side) {
    const Length free = side - 2 * (rim_ + tiles.overhang) + tiles.pitch;
    return 2 + static_cast<int>(std::max<Length>(0, free) / tiles.pitch);
  };
  columns = cells_in(size.x);
  rows = cells_in(size.y);
  frame.origin = (size - Point{columns - 1, rows - 1} * tiles.pitch) / 2;
}

GridCell Floor::cell_at(Point point) const {
  const auto nearest = [&](Length offset) {
    return static_cast<int>(
        std::floor(static_cast<double>(offset) / static_cast<double>(tiles_.pitch) + 0.5));
  };
  return {nearest(point.x - frame.origin.x), nearest(point.y - frame.origin.y)};
}

Vec Floor::way_clear(Vec centre, double radius) const {
  Vec way;
  const Vec middle = in_cells(frame.size / 2);
  if (const double beyond = (centre - middle).length() + radius - middle.x;
      is_round_ && beyond > 0) {
    way = (middle - centre) * (beyond / (1 + (middle - centre).length()));
  }
  for (const KeepOut& area : technology.keep_outs) {
    const auto [low, high] =
        Rect{in_cells({area.x, area.y}), in_cells({area.x + area.width, area.y + area.height})}
            .grown(radius);
    if (centre.x < low.x || centre.x > high.x || centre.y < low.y || centre.y > high.y) continue;
    const std::array<Vec, 4> ways = {{{low.x - centre.x, 0},
                                      {high.x - centre.x, 0},
                                      {0, low.y - centre.y},
                                      {0, high.y - centre.y}}};
    way = way + std::ranges::min(ways, {}, [&](Vec each) {
            const Vec to = centre + each;
            const bool is_off =
                std::min({to.x, to.y, columns - 1 - to.x, rows - 1 - to.y}) < radius;
            return std::pair(is_off, each.length());
          });
  }
  return way;
}

double Floor::to_edge(Point point) const {
  const Point size = frame.size;
  if (is_round_) {
    return static_cast<double>(size.x) / 2 - (vec_of(point) - vec_of(size) * 0.5).length();
  }
  return static_cast<double>(std::min({point.x, point.y, size.x - point.x, size.y - point.y}));
}

bool Floor::is_open(GridCell cell) const {
  if (cell.x < 1 || cell.y < 1 || cell.x > columns - 2 || cell.y > rows - 2) return false;
  const Point at = centre(cell);
  // On a wafer, a cell's corner reaches further than its sides.
  if (is_round_ && to_edge(at) < static_cast<double>(rim_ + tiles_.pitch)) return false;
  return std::ranges::none_of(technology.keep_outs, [&](const KeepOut& area) {
    const Point offset = offset_to(area, at);
    return 2 * std::max(offset.x, offset.y) <= tiles_.pitch;
  });
}

std::string_view Floor::objection_to(Point port) const {
  const Length grid = technology.port_grid.value_or(1);
  if (port.x % grid != 0 || port.y % grid != 0) return "is off the 'grid'";
  if (const auto objection = edge_objection_to(port); !objection.empty()) return objection;
  const auto is_entered = [&](const KeepOut& area) {
    return vec_of(offset_to(area, port)).length() < static_cast<double>(tiles_.port_disc);
  };
  return std::ranges::any_of(technology.keep_outs, is_entered) ? "reaches into a keep-out" : "";
}

std::string_view Floor::edge_objection_to(Point port) const {
  const auto is_within = [&](Length rim) { return to_edge(port) < static_cast<double>(rim); };
  if (is_within(rim_ + tiles_.port_disc)) return "is not inside the chip's 'margin'";
  return is_within(technology.port_edge.value_or(0))
             ? "is nearer to the chip's edge than 'edge' allows"
             : "";
}

Length Floor::side_strip() const {
  return technology.margin + side_pitches * technology.port_pitch;
}

bool Floor::is_at(Side side, Point port) const {
  const std::array to_sides = {port.x, frame.size.x - port.x, port.y, frame.size.y - port.y};
  return to_sides[static_cast<std::size_t>(side)] <= side_strip();
}

}  // namespace netlist::routing
