// From a balanced layout on the grid to the netlist's micrometres.
#pragma once

#include <optional>

#include "netlist/netlist.h"
#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// With the margin around a drawing of this size, and the longer side first.
Point least_outline(const Technology& technology, Point drawn);

/// The substrate's size, or else the least; turned if only that keeps `max_width` and `max_height`.
/// Nothing if the drawing does not fit either way round.
std::optional<Point> outline_for(const Technology& technology, Point drawn);

/// Throws the `DoesNotFit` for a drawing that has no outline.
[[noreturn]] void refuse_size(const Technology& technology, Point drawn);

/// Sets every box, port, path and route of `chip`, centred in its size, and turned by a quarter if
/// the layout is upright and the chip is not, or the other way round.
void draw(const NetGraph& graph, const Tiles& tiles, const Layout& layout, Netlist& chip);

/// Sets the pressures and release times of a chip that has been drawn. Since a delay equals its
/// drop, a droplet reaches each mixer the earlier the higher that mixer's pressure is.
void set_pumps(const NetGraph& graph, const Tiles& tiles, const Layout& layout, Netlist& chip);

}  // namespace netlist::routing
