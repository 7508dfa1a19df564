#include "netlist/route/finish/compact.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <utility>

namespace netlist::routing {
namespace {

/// A frame starts about as oblong as a slide or plate, and no side is moved to make it thinner than
/// the second figure.
constexpr double first_aspect = 1.3;
constexpr double most_aspect = 1.8;
/// A drawing this long, in cells, would take too long to fold, so its frame is oblong too.
constexpr double longest_folded = 400;
/// Sides whose crowding differs by less than this take turns.
constexpr double crowding_noise = 0.2;
/// A side moves by a cell, and by one more for each so many cells of the frame's extent.
constexpr int cells_per_extra_step = 150;

/// Left, top, right or bottom.
int& side_of(Block& block, int side) {
  return *std::array{&block.left, &block.top, &block.right, &block.bottom}[side];
}

/// The share of the cells along one side of a block that hold more than a meander.
double crowding(const Grid& grid, Block block, int side) {
  side_of(block, side ^ 2) = side_of(block, side);
  double taken = 0;
  grid.for_each(block, false, [&](Site site) { taken += grid[site].gives_way() ? 0 : 1; });
  return taken / static_cast<double>(block.area());
}

}  // namespace

Block frame_on(const Block& drawn, double cells, const SizeLimit& fits) {
  const auto [shorter, longer] = std::minmax({drawn.width(), drawn.height()});
  const double aspect =
      std::max(first_aspect, std::min(1.0 * longer / shorter, longer / longest_folded));
  int across = 1;
  int down = 1;
  for (int rows = static_cast<int>(std::sqrt(cells / aspect)) + 1; rows > 0; --rows) {
    const int wanted = static_cast<int>(cells / rows) + 1;
    int columns = wanted;
    while (columns > 0 && fits && !fits(columns, rows)) --columns;
    if (columns * rows > across * down) std::tie(across, down) = std::pair(columns, rows);
    if (columns == wanted) break;
  }
  if (drawn.height() > drawn.width()) std::swap(across, down);
  const GridCell corner = {(drawn.left + drawn.right - across) / 2,
                           (drawn.top + drawn.bottom - down) / 2};
  return {corner.x, corner.y, corner.x + across - 1, corner.y + down - 1};
}

void move_side(Grid& grid, bool inward, const SizeLimit& fits, mixgraph::Random& random) {
  std::optional<Block> chosen;
  double best = 0;
  for (int side = 0; side < 4; ++side) {
    Block frame = grid.frame;
    const auto extent = [&](int axis) { return axis % 2 == 0 ? frame.width() : frame.height(); };
    const int step = 1 + extent(side) / cells_per_extra_step;
    side_of(frame, side) += (side < 2) == inward ? step : -step;
    const bool too_thin = inward ? extent(side + 1) > most_aspect * extent(side)
                                 : extent(side) > most_aspect * extent(side + 1);
    if (extent(side) < 1 || !grid.holds(frame) || (fits && !fits(frame.width(), frame.height()))) {
      continue;
    }
    const double score =
        (inward ? -crowding(grid, grid.frame, side) : crowding(grid, frame, side)) +
        crowding_noise * random.unit() - (too_thin && !fits ? 1 : 0);
    if (chosen && score <= best) continue;
    chosen = frame;
    best = score;
  }
  grid.frame = chosen.value_or(grid.frame);
}

}  // namespace netlist::routing
