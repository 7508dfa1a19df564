// The size of a routed chip: what its technology allows, and what it then is.
#pragma once

#include <optional>

#include "netlist/netlist.h"

namespace netlist::routing {

/// With the margin around a drawing of this size, and the longer side first.
Point least_outline(const Technology& technology, Point drawn);

/// The substrate's size, or else the least; turned if only that keeps `max_width` and `max_height`.
/// Nothing if the drawing does not fit either way round.
std::optional<Point> outline_for(const Technology& technology, Point drawn);

/// Throws the `DoesNotFit` for a drawing that has no outline.
[[noreturn]] void refuse_size(const Technology& technology, Point drawn);

}  // namespace netlist::routing
