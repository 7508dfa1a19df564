// A chip on the routing grid: where each mixer stands, and the cells that each channel passes.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <optional>
#include <vector>

#include "netlist/route/model/nets.h"

namespace netlist::routing {

struct GridCell {
  int x = 0;
  int y = 0;
  int layer = 0;
  bool operator==(const GridCell&) const = default;
};

inline int distance(GridCell a, GridCell b) { return std::abs(a.x - b.x) + std::abs(a.y - b.y); }

/// The cells from `left` to `right` and from `top` to `bottom`, all included.
struct Block {
  int left = 0;
  int top = 0;
  int right = -1;
  int bottom = -1;

  [[nodiscard]] int width() const { return right - left + 1; }
  [[nodiscard]] int height() const { return bottom - top + 1; }
  [[nodiscard]] std::int64_t area() const { return std::int64_t{width()} * height(); }
  [[nodiscard]] bool holds(GridCell cell) const {
    return left <= cell.x && cell.x <= right && top <= cell.y && cell.y <= bottom;
  }
  [[nodiscard]] bool covers(const Block& other) const {
    return holds({other.left, other.top}) && holds({other.right, other.bottom});
  }
  [[nodiscard]] int steps_to(GridCell cell) const {
    return std::max({0, left - cell.x, cell.x - right}) +
           std::max({0, top - cell.y, cell.y - bottom});
  }
  [[nodiscard]] Block grown(int by) const { return {left - by, top - by, right + by, bottom + by}; }
  /// Grows to hold `other`.
  void take(const Block& other) {
    if (width() <= 0) *this = other;
    *this = {std::min(left, other.left), std::min(top, other.top), std::max(right, other.right),
             std::max(bottom, other.bottom)};
  }
};

/// The least block that holds both.
inline Block block_between(GridCell a, GridCell b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::max(a.x, b.x), std::max(a.y, b.y)};
}

/// One of the eight ways to lay a mixer's tile down.
struct Pose {
  GridCell origin;
  int quarter_turns = 0;
  bool mirrored = false;

  /// Mirrors and turns an offset from the origin, in cells or in micrometres.
  template <class Offset>
  [[nodiscard]] Offset turn(Offset offset) const {
    if (mirrored) offset.x = -offset.x;
    for (int i = 0; i < quarter_turns; ++i) offset = {-offset.y, offset.x};
    return offset;
  }
  [[nodiscard]] GridCell at(GridCell offset) const {
    const GridCell turned = turn(offset);
    return {origin.x + turned.x, origin.y + turned.y, offset.layer};
  }
};

/// Which of its mixer's pins each end of a net takes: 0 or 1 at the joint, 2 or 3 at the fork.
using Pins = std::array<std::uint8_t, 2>;

struct Route {
  Pins pins = {};
  /// Its two ends, corners and vias. It starts and ends in a mixer's joint or fork, or in the first
  /// cell of a port's tile. A via is one place on both layers.
  std::vector<GridCell> corners;
  int vias = 0;
  /// The micrometres by which the route is too long, under two cells. A turn of its meander is
  /// drawn back by half of that.
  double surplus = 0;
  /// At each end that has one, the centre of a port that is off the grid, from that of cell (0, 0).
  /// The route then ends in the last cell before the port, and is drawn on from there straight
  /// toward it.
  std::array<std::optional<Point>, 2> ports = {};
};

struct Layout {
  /// For each mixer.
  std::vector<Pose> poses;
  /// At each mixer's joint, as a drop: see `Widths`.
  std::vector<double> pressures;
  /// For each net.
  std::vector<Route> routes;
  /// Around all that is drawn, if its ports are on the grid.
  Block bounds;
  /// Of a layout that was made in the chip's own frame: the chip's size, and where on it the centre
  /// of cell (0, 0) is. Any other may be centred on a chip, and turned.
  struct Frame {
    Point size;
    Point origin;
  };
  std::optional<Frame> frame = std::nullopt;
  /// Less is better: its cells, and a price for each via.
  double merit = 0;
};

constexpr int sign(std::int64_t value) { return (value > 0 ? 1 : 0) - (value < 0 ? 1 : 0); }

}  // namespace netlist::routing
