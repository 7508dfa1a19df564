// A route as it lies on the grid.
#pragma once

#include <vector>

#include "netlist/route/model/grid.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// Site by site, from its first junction or port to its last. The step into a via's centre and the
/// step out of it span the via's tile.
using SitePath = std::vector<Site>;

/// Of a route that is moved by `shift`.
SitePath sites_of(const Route& route, GridCell shift, int via_reach, const Grid& grid);

/// Its ends, corners and vias.
std::vector<GridCell> corners_of(const SitePath& path, const Grid& grid);

RouteTally tally_of(const SitePath& path, const Grid& grid, int via_reach);

/// True if a via lies between site `i` and the one before it.
inline bool changes_layer(const SitePath& path, std::size_t i, const Grid& grid) {
  return i > 0 && i < path.size() && std::abs(path[i] - path[i - 1]) == grid.plane();
}

/// True if site `i` is the centre of a via, on either layer.
inline bool is_via(const SitePath& path, std::size_t i, const Grid& grid) {
  return changes_layer(path, i, grid) || changes_layer(path, i + 1, grid);
}

/// True if the path has a half turn at least two cells deep. Only
/// such a turn can be drawn back by any part of a cell, which makes the length exact.
bool can_be_trimmed(const SitePath& path, const Grid& grid);

}  // namespace netlist::routing
