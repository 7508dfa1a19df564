// The gap between two strokes, leaving out what lies near a joint or a fork.
#pragma once

#include <span>

#include "netlist/checks/strokes.h"

namespace netlist::checks {

/// The part of the plane that lies inside a circle, or outside it.
struct Zone {
  Vec centre;
  double radius = 0;
  bool is_inside = false;
};

/// Between the parts of `a` and `b` that lie in all of `zones`. Infinite if one has no such part.
Approach gap_between(const Stroke& a, const Stroke& b, std::span<const Zone> zones);

}  // namespace netlist::checks
