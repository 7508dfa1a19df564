#include "netlist/route/model/grid.h"

namespace netlist::routing {

SitePath sites_of(const Route& route, int via_reach, const Grid& grid) {
  std::vector<Site> centres;
  centres.reserve(route.corners.size());
  for (const GridCell corner : route.corners) centres.push_back(grid.site(corner));
  SitePath path = {centres[0]};
  for (std::size_t i = 1; i < centres.size(); ++i) {
    if (!changes_layer(centres, i, grid)) {
      const Site step = grid.heading(centres[i - 1], centres[i]);
      const Site end = centres[i] - (changes_layer(centres, i + 1, grid) ? via_reach * step : 0);
      Site site = centres[i - 1] + (changes_layer(centres, i - 1, grid) ? via_reach + 1 : 1) * step;
      for (; site != end; site += step) path.push_back(site);
    }
    path.push_back(centres[i]);
  }
  return path;
}

std::vector<GridCell> corners_of(const SitePath& path, const Grid& grid) {
  std::vector<GridCell> cells;
  cells.reserve(path.size());
  for (const Site site : path) cells.push_back(grid.cell(site));
  return corners_of(cells);
}

RouteTally tally_of(const SitePath& path, const Grid& grid, int via_reach) {
  RouteTally tally;
  for (Site last = 0, i = 1; i < std::ssize(path); ++i) {
    const bool via = std::abs(path[i] - path[i - 1]) == grid.plane();
    const Site heading = via ? 0 : grid.heading(path[i - 1], path[i]);
    tally.vias += via ? 1 : 0;
    if (heading != last && heading != 0 && last != 0) ++tally.bends;
    tally.steps += via ? 2 * via_reach : 1;
    last = heading;
  }
  return tally;
}

bool can_be_trimmed(const SitePath& path, const Grid& grid) {
  const auto step = [&](std::size_t i) { return path[i + 1] - path[i]; };
  for (std::size_t i = 0; i + 5 < path.size(); ++i) {
    const Site out = step(i);
    if (step(i + 1) == out && step(i + 3) == -out && step(i + 4) == -out &&
        std::abs(out) + std::abs(step(i + 2)) == 1 + grid.row()) {
      return true;
    }
  }
  return false;
}

}  // namespace netlist::routing
