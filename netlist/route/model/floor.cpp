#include "netlist/route/model/floor.h"

#include <algorithm>
#include <cmath>

#include "netlist/model/plane.h"

namespace netlist::routing {
namespace {

/// A port is at a side if its centre is within the margin and so many pitches of that edge.
constexpr Length side_pitches = 2;

/// Zero for a point within it.
Point offset_to(const KeepOut& area, Point point) {
  return {std::max<Length>({0, area.x - point.x, point.x - area.x - area.width}),
          std::max<Length>({0, area.y - point.y, point.y - area.y - area.height})};
}

}  // namespace

Floor::Floor(const Technology& process, const Tiles& tiles, Point size)
    : technology(process), frame{size, {}}, pitch_(tiles.pitch), overhang_(tiles.overhang) {
  const std::optional<SubstrateArea> area = substrate_area(technology);
  rim_ = area ? area->rim : technology.margin;
  is_round_ = area && area->is_round;
  const auto cells_in = [&](Length side) {
    return static_cast<int>(std::max<Length>(0, side - 2 * (rim_ + overhang_) + pitch_) / pitch_) +
           2;
  };
  columns = cells_in(size.x);
  rows = cells_in(size.y);
  frame.origin = {(size.x - (columns - 1) * pitch_) / 2, (size.y - (rows - 1) * pitch_) / 2};
}

GridCell Floor::cell_at(Point point) const {
  const auto nearest = [&](Length offset) {
    return static_cast<int>(
        std::floor(static_cast<double>(offset) / static_cast<double>(pitch_) + 0.5));
  };
  return {nearest(point.x - frame.origin.x), nearest(point.y - frame.origin.y)};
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
  if (is_round_ && to_edge(at) < static_cast<double>(rim_ + pitch_)) return false;
  return std::ranges::none_of(technology.keep_outs, [&](const KeepOut& area) {
    const Point offset = offset_to(area, at);
    return 2 * std::max(offset.x, offset.y) <= pitch_;
  });
}

std::string_view Floor::objection_to(Point port) const {
  const Length grid = technology.port_grid.value_or(1);
  if (port.x % grid != 0 || port.y % grid != 0) return "is off the 'grid'";
  if (to_edge(port) < static_cast<double>(rim_ + technology.port_radius)) {
    return "is not inside the chip's 'margin'";
  }
  if (to_edge(port) < static_cast<double>(technology.port_edge.value_or(0))) {
    return "is nearer to the chip's edge than 'edge' allows";
  }
  const auto is_entered = [&](const KeepOut& area) {
    return vec_of(offset_to(area, port)).length() < static_cast<double>(technology.port_radius);
  };
  return std::ranges::any_of(technology.keep_outs, is_entered) ? "reaches into a keep-out" : "";
}

Length Floor::beyond(Side side, Point port) const {
  const std::array to_sides = {port.x, frame.size.x - port.x, port.y, frame.size.y - port.y};
  return to_sides[static_cast<std::size_t>(side)] - technology.margin -
         side_pitches * technology.port_pitch;
}

}  // namespace netlist::routing
