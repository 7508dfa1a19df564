#include "netlist/route/start/ports.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

#include "netlist/route/model/grid.h"

namespace netlist::routing {

PortSites::PortSites(const Tiles& tiles, std::size_t nets, std::optional<Floor> chip,
                     const std::vector<PortRule>& rules)
    : floor(std::move(chip)), tiles_(tiles), rules_(nets) {
  for (const PortRule& rule : rules) {
    rules_[rule.end.net][rule.end.end] = rule;
    if (rule.centre) given_.push_back(*rule.centre);
  }
}

std::optional<Point> PortSites::centre(NetEnd end, GridCell before, GridCell mouth) const {
  const Point middle = tiles_.centre(tiles_.port_block(before, mouth));
  if (!floor) return middle;
  const PortRule& rule = rule_of(end);
  const Point origin = floor->frame.origin;
  if (rule.centre) return *rule.centre - origin;
  Point at = origin + middle;
  if (const std::optional<Length> grid = floor->technology.port_grid) {
    const Length half = tiles_.pitch / 2;
    const Point wish = at + Point{sign(mouth.x - before.x), sign(mouth.y - before.y)} * half;
    at = (wish + Point{*grid, *grid} / 2) / *grid * *grid;
    if (std::max(std::abs(at.x - wish.x), std::abs(at.y - wish.y)) > half) return std::nullopt;
  }
  if ((rule.side && !floor->is_at(*rule.side, at)) || !floor->objection_to(at).empty() ||
      !keeps_pitch(tiles_, at, given_)) {
    return std::nullopt;
  }
  return at - origin;
}

bool PortSites::is_in_halo(GridCell cell, Point centre) const {
  const Point middle = floor->centre(cell);
  const auto gap = [&](Length a, Length b) {
    return std::max<Length>(0, std::abs(a - b) - tiles_.pitch / 2);
  };
  return vec_of({gap(middle.x, centre.x), gap(middle.y, centre.y)}).length() <
         static_cast<double>(tiles_.port_halo);
}

bool PortSites::is_open(GridCell cell) const {
  const auto covers = [&](Point centre) { return is_in_halo(cell, centre); };
  return !floor || (floor->is_open(cell) && std::ranges::none_of(given_, covers));
}

std::vector<GridCell> PortSites::way_in(NetEnd end, GridCell heading) const {
  const Point centre = rule_of(end).centre.value();
  const GridCell middle = floor->cell_at(centre);
  const Point offset = centre - floor->centre(middle);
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
    // What lies under the port's own disc is no part of the way.
    const Point place = floor->centre(each);
    const Length along = (place.x - centre.x) * heading.x + (place.y - centre.y) * heading.y;
    const auto is_rival = [&](Point other) { return other != centre && is_in_halo(each, other); };
    return floor->is_open(each) && (along + tiles_.pitch / 2 < tiles_.port_radius / 2 ||
                                    std::ranges::none_of(given_, is_rival));
  };
  return std::ranges::all_of(cells, is_free) ? cells : std::vector<GridCell>();
}

}  // namespace netlist::routing
