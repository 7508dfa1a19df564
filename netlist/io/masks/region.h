// Areas of a mask, on a grid of whole numbers with y upward. Boost.Polygon merges them.
#pragma once

#include <array>
#include <compare>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace netlist {

/// Coordinates lie from 0 to this, so that a cross product of two differences is exact in 64 bits.
inline constexpr std::int64_t most_grid_steps = (std::int64_t{1} << 31) - 1;

struct GridPoint {
  std::int64_t x = 0;
  std::int64_t y = 0;
  auto operator<=>(const GridPoint&) const = default;
};

/// Positive if `c` is to the left of the way from `a` to `b`: twice their triangle's area.
inline std::int64_t side_of(GridPoint a, GridPoint b, GridPoint c) {
  return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/// A closed outline, without its first point again. It runs anticlockwise, or round a hole
/// clockwise.
using Ring = std::vector<GridPoint>;

struct Edge {
  GridPoint from;
  GridPoint to;
};

/// An area as its boundary, in any order. The area is to the left of each edge, and edges meet
/// only at their ends.
using Region = std::vector<Edge>;

/// The inside of a ring that does not touch itself.
Region region_of(const Ring& ring);

/// All that any of the rings covers. Points where they cross are moved onto the grid.
Region merged(const std::vector<Ring>& rings);

/// Rings that together cover what an octagonal pen of `width` does as it draws the open `lines`.
std::vector<Ring> stroked(const std::vector<std::vector<GridPoint>>& lines, double width);

struct Mesh {
  std::vector<GridPoint> points;
  /// Anticlockwise, and none is flat. Triangles that touch share a whole side or a corner.
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// By one sweep from left to right in exact arithmetic, in time n log n, with any number of holes.
/// Triangles may be thin. Throws `std::logic_error` if edges cross, or do not enclose an area.
Mesh triangulate(const Region& region);

/// Polygons that cover the region exactly and do not overlap. None has a hole, touches itself, or
/// has over `most_points` points, which must be at least 3.
///
/// The region's triangles are joined again, across the longest cuts first. The cuts that are left
/// are short ones between the region's own points, so nothing is rounded and no crack opens.
std::vector<Ring> fracture(const Region& region, std::size_t most_points);

}  // namespace netlist
