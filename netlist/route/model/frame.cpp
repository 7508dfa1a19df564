#include "netlist/route/model/frame.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>
#include <ranges>

namespace netlist::routing {
namespace {

/// A frame starts about as oblong as a slide or plate, and no side is moved to make it thinner than
/// the second figure.
constexpr double first_aspect = 1.3;
constexpr double most_aspect = 1.8;
/// To keep a limit, a frame may be about half this many times as high as usual.
constexpr int most_stretch = 8;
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
