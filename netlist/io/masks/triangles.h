// Cuts a region into triangles, which have no corners but the region's own.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "netlist/io/masks/region.h"

namespace netlist {

struct Mesh {
  std::vector<GridPoint> points;
  /// Anticlockwise, and none is flat. Triangles that touch share a whole side or a corner.
  std::vector<std::array<std::uint32_t, 3>> triangles;
};

/// By one sweep from left to right in exact arithmetic, in time n log n, with any number of holes.
/// Triangles may be thin. Throws `std::logic_error` if edges cross, or do not enclose an area.
Mesh triangulate(const Region& region);

}  // namespace netlist
