#include "netlist/route/model/grid.h"

namespace netlist::routing {

std::vector<GridCell> corners_of(const SitePath& path, const Grid& grid) {
  std::vector<GridCell> corners;
  for (std::size_t i = 0; i < path.size(); ++i) {
    if (i == 0 || i + 1 == path.size() || is_via(path, i, grid) ||
        grid.heading(path[i - 1], path[i]) != grid.heading(path[i], path[i + 1])) {
      corners.push_back(grid.cell(path[i]));
    }
  }
  return corners;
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
