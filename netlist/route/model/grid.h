// The routing grid as an array: what each cell of each layer is used for. Changes can be undone.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cstdint>
#include <cstdlib>
#include <span>
#include <utility>
#include <vector>

#include "mixgraph/core/random.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// A cell's index. Those of neighbours differ by 1 or by `Grid::row()`.
using Site = std::int32_t;

/// A meander gives way to anything else, and so stands next to `free`.
enum class Use : std::uint8_t { free, meander, channel, mixer, edge };

struct Occupant {
  Use use = Use::free;
  /// The mixer, or else the net. A net's vias and ports count as its channel.
  std::uint16_t index = 0;

  [[nodiscard]] bool gives_way() const { return use <= Use::meander; }
  bool operator==(const Occupant&) const = default;
};

class Grid {
 public:
  /// Its outermost cells are its edge.
  Grid(int width, int height, int layers)
      : shift_(std::bit_width(static_cast<unsigned>(width - 1))),
        plane_(height << shift_),
        layers_(layers),
        inside_{1, 1, width - 2, height - 2},
        cells_(static_cast<std::size_t>(plane_) * layers, {Use::edge}) {
    for_each(inside_, true, [&](Site site) { cells_[site] = {}; });
  }

  [[nodiscard]] const Block& inside() const { return inside_; }
  [[nodiscard]] bool holds(const Block& block) const { return inside_.covers(block); }
  [[nodiscard]] std::size_t size() const { return cells_.size(); }
  [[nodiscard]] Site row() const { return 1 << shift_; }
  [[nodiscard]] Site plane() const { return plane_; }
  [[nodiscard]] int layers() const { return layers_; }

  [[nodiscard]] Site site(GridCell cell) const {
    return cell.layer * plane_ + (cell.y << shift_) + cell.x;
  }
  [[nodiscard]] GridCell cell(Site site) const {
    const int layer = site >= plane_ ? 1 : 0;
    return {site & (row() - 1), (site - layer * plane_) >> shift_, layer};
  }
  /// The step from one site toward another in its row or column.
  [[nodiscard]] Site heading(Site from, Site to) const {
    return sign(to - from) * (std::abs(to - from) < row() ? 1 : row());
  }

  /// Visits a block's sites on layer 0, or on every layer if it goes `through`.
  template <class Visit>
  void for_each(const Block& block, bool through, const Visit& visit) const {
    for (int layer = 0; layer < (through ? layers_ : 1); ++layer) {
      for (int y = block.top; y <= block.bottom; ++y) {
        for (int x = block.left; x <= block.right; ++x) visit(site({x, y, layer}));
      }
    }
  }

  Occupant operator[](Site site) const { return cells_[site]; }
  void set(Site site, Occupant occupant) {
    changes_.emplace_back(site, std::exchange(cells_[site], occupant));
    ++work;
  }

  void keep() { changes_.clear(); }
  /// Back to the last `keep`.
  void undo() {
    for (; !changes_.empty(); changes_.pop_back()) {
      cells_[changes_.back().first] = changes_.back().second;
    }
  }

  /// Where everything should lie. Meanders never leave it, and other things pay to.
  Block frame;
  /// The steps by which its cells lie outside the frame, in all.
  [[nodiscard]] int outside(const Block& block) const {
    int sum = 0;
    if (frame.covers(block)) return 0;
    for_each(block, false, [&](Site site) { sum += frame.steps_to(cell(site)); });
    return sum;
  }

  /// What the users of the grid have spent, in about the time of changing one cell.
  std::int64_t work = 0;

 private:
  int shift_;
  Site plane_;
  int layers_;
  Block inside_;
  std::vector<Occupant> cells_;
  std::vector<std::pair<Site, Occupant>> changes_;
};

/// The cells of a mixer: its body, and each junction with its pins.
inline std::array<Block, 3> blocks_of(const Tiles& tiles, const Pose& pose) {
  return {tiles.body_block(pose), tiles.junction_block(pose, 0), tiles.junction_block(pose, 2)};
}

/// The cells across and down that those span.
inline Vec mixer_size(const Tiles& tiles) {
  Block all;
  for (const Block& block : blocks_of(tiles, {})) all.take(block);
  return {1.0 * all.width(), 1.0 * all.height()};
}

/// Further from every port than any pitch.
inline constexpr Point nowhere = {-1'000'000'000, -1'000'000'000};

/// Whether a port's centre is far enough from each of the `others`.
inline bool keeps_pitch(const Tiles& tiles, Point centre, std::span<const Point> others) {
  return std::ranges::all_of(others, [&](Point other) {
    const Point apart = other - centre;
    return apart.x * apart.x + apart.y * apart.y >= tiles.port_pitch * tiles.port_pitch;
  });
}

/// A cell of the same layer, at most `reach` away both across and down.
inline GridCell cell_near(GridCell cell, int reach, mixgraph::Random& random) {
  cell.x += random.below(2 * reach + 1) - reach;
  cell.y += random.below(2 * reach + 1) - reach;
  return cell;
}

/// Site by site, from its first junction or port to its last. The step into a via's centre and the
/// step out of it span the via's tile.
using SitePath = std::vector<Site>;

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

/// True if the path has a half turn at least two cells deep. Only such a turn can be drawn back by
/// any part of a cell, which makes the length exact.
bool can_be_trimmed(const SitePath& path, const Grid& grid);

}  // namespace netlist::routing
