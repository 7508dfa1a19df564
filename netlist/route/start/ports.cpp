#include "netlist/route/start/ports.h"

#include <algorithm>
#include <cmath>

#include "netlist/model/plane.h"

namespace netlist::routing {
namespace {

/// A port goes up to so many halos from its wish to leave a lane between itself and others, since
/// ports that stand close make a wall on both layers.
constexpr int lane_reach = 3;

}  // namespace

PortMap::PortMap(const Floor& floor, const Tiles& tiles) : floor_(floor), tiles_(tiles) {
  claims_.reserve(static_cast<std::size_t>(floor.columns) * floor.rows);
  for (int y = 0; y < floor.rows; ++y) {
    for (int x = 0; x < floor.columns; ++x) {
      claims_.push_back(floor.is_open({x, y}) ? Claim::open : Claim::closed);
    }
  }
}

PortMap::Claim PortMap::at(GridCell cell) const {
  return Block{0, 0, floor_.columns - 1, floor_.rows - 1}.holds(cell)
             ? claims_[cell.y * floor_.columns + cell.x]
             : Claim::closed;
}

bool PortMap::is_vacant(const Block& block) const {
  for (int y = block.top; y <= block.bottom; ++y) {
    for (int x = block.left; x <= block.right; ++x) {
      if (at({x, y}) != Claim::open) return false;
    }
  }
  return true;
}

void PortMap::keep(const Block& block) {
  for (int y = block.top; y <= block.bottom; ++y) {
    for (int x = block.left; x <= block.right; ++x) {
      if (at({x, y}) == Claim::open) claims_[y * floor_.columns + x] = Claim::kept;
    }
  }
}

bool PortMap::is_in_halo(GridCell cell, Point centre) const {
  const Point middle = floor_.centre(cell);
  const auto gap = [&](Length a, Length b) {
    return std::max<Length>(0, std::abs(a - b) - tiles_.pitch / 2);
  };
  return vec_of({gap(middle.x, centre.x), gap(middle.y, centre.y)}).length() <
         static_cast<double>(tiles_.port_halo);
}

std::vector<GridCell> PortMap::halo_of(Point centre) const {
  const GridCell middle = floor_.cell_at(centre);
  const auto reach = static_cast<int>(tiles_.port_halo / tiles_.pitch) + 1;
  std::vector<GridCell> cells;
  for (int y = middle.y - reach; y <= middle.y + reach; ++y) {
    for (int x = middle.x - reach; x <= middle.x + reach; ++x) {
      if (at({x, y}) != Claim::closed && is_in_halo({x, y}, centre)) cells.push_back({x, y});
    }
  }
  return cells;
}

void PortMap::reserve(Point centre) {
  centres_.push_back(centre);
  for (const GridCell cell : halo_of(centre)) {
    claims_[cell.y * floor_.columns + cell.x] = Claim::halo;
  }
}

std::vector<GridCell> PortMap::way_in(Point centre, GridCell heading) const {
  const GridCell middle = floor_.cell_at(centre);
  const Point offset = {centre.x - floor_.centre(middle).x, centre.y - floor_.centre(middle).y};
  // The channel slants toward the centre, and so comes near the cells on that side.
  const GridCell aside = {heading.x == 0 ? sign(offset.x) : 0, heading.y == 0 ? sign(offset.y) : 0};
  std::vector<GridCell> cells;
  GridCell cell = middle;
  do {
    cell = {cell.x + heading.x, cell.y + heading.y};
    cells.insert(cells.end(), {{cell.x + aside.x, cell.y + aside.y}, cell});
  } while (is_in_halo(cell, centre));
  cells.push_back({cell.x + heading.x, cell.y + heading.y});
  const auto is_free = [&](GridCell each) {
    if (at(each) != Claim::halo) return at(each) == Claim::open;
    // What lies under the port's own disc is no part of the way.
    const Point place = floor_.centre(each);
    if ((place.x - centre.x) * heading.x + (place.y - centre.y) * heading.y + tiles_.pitch / 2 <
        tiles_.port_radius / 2) {
      return true;
    }
    return std::ranges::none_of(
        centres_, [&](Point other) { return other != centre && is_in_halo(each, other); });
  };
  return std::ranges::all_of(cells, is_free) ? cells : std::vector<GridCell>();
}

std::vector<GridCell> PortMap::best_way_in(Point centre, GridCell toward) const {
  const GridCell middle = floor_.cell_at(centre);
  std::array<GridCell, 4> headings = {{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}};
  std::ranges::stable_sort(headings, {}, [&](GridCell heading) {
    return heading.x * (middle.x - toward.x) + heading.y * (middle.y - toward.y);
  });
  for (const GridCell heading : headings) {
    if (std::vector<GridCell> cells = way_in(centre, heading); !cells.empty()) return cells;
  }
  return {};
}

std::optional<PortSite> PortMap::open(Point centre, GridCell toward) {
  const std::vector<GridCell> cells = best_way_in(centre, toward);
  if (cells.empty()) return std::nullopt;
  for (const GridCell& cell : cells) {
    claims_[cell.y * floor_.columns + cell.x] =
        &cell == &cells.back() ? Claim::kept : Claim::way_in;
  }
  keep(block_between(cells.back(), cells.back()).grown(1));
  return PortSite{centre, cells.end()[-2], cells.back()};
}

bool PortMap::has_room_for(Point centre, Length spacing) const {
  if (at(floor_.cell_at(centre)) != Claim::open || !floor_.objection_to(centre).empty()) {
    return false;
  }
  const auto is_taken = [&](GridCell cell) {
    return at(cell) == Claim::kept || at(cell) == Claim::way_in;
  };
  const auto is_near = [&](Point other) {
    const Vec way = vec_of({other.x - centre.x, other.y - centre.y});
    return dot(way, way) < static_cast<double>(spacing * spacing);
  };
  return std::ranges::none_of(halo_of(centre), is_taken) && std::ranges::none_of(centres_, is_near);
}

std::optional<PortSite> PortMap::place(GridCell wish, GridCell toward, std::optional<Side> side) {
  const Length step = floor_.technology.port_grid.value_or(1);
  const auto snapped = [&](Length at) { return (at + step / 2) / step * step; };
  const Length with_lane = std::max(tiles_.port_pitch, 2 * (tiles_.port_halo + tiles_.pitch));
  const auto lane_cells = static_cast<int>(lane_reach * with_lane / tiles_.pitch / 2);
  for (const auto& [spacing, most] : {std::pair(with_lane, lane_cells),
                                      std::pair(tiles_.port_pitch, floor_.columns + floor_.rows)}) {
    for (int away = 0; away <= most; ++away) {
      for (int turn = 0; turn < std::max(1, 4 * away); ++turn) {
        const GridCell cell = Pose{wish, turn % 4}.at({away - turn / 4, turn / 4});
        if (at(cell) == Claim::closed) continue;
        const Point centre = {snapped(floor_.centre(cell).x), snapped(floor_.centre(cell).y)};
        if ((side && floor_.beyond(*side, centre) > 0) || !has_room_for(centre, spacing) ||
            best_way_in(centre, toward).empty()) {
          continue;
        }
        reserve(centre);
        return open(centre, toward);
      }
    }
  }
  return std::nullopt;
}

}  // namespace netlist::routing
