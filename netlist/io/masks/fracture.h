// Cuts a region into the plain polygons that mask formats take.
#pragma once

#include <cstddef>
#include <vector>

#include "netlist/io/masks/region.h"

namespace netlist {

/// Polygons that cover the region exactly and do not overlap. None has a hole, touches itself, or
/// has over `most_points` points, which must be at least 3.
///
/// The region's triangles are joined again, across the longest cuts first. The cuts that are left
/// are short ones between the region's own points, so nothing is rounded and no crack opens.
std::vector<Ring> fracture(const Region& region, std::size_t most_points);

}  // namespace netlist
