// The router from the outside in: the frame, the tries within it, and the drawing of the best.
#pragma once

#include <optional>

#include "mixgraph/control.h"
#include "netlist/route/start/start.h"

namespace netlist::routing {

/// Chooses the chip's frame, and draws the best layout that is found in it. The job has no floor or
/// limit yet. Throws `DoesNotFit`, `RoutingStopped`, and `Unroutable` for a floorplan that cannot
/// hold.
void draw_best(Netlist& chip, Job job, const mixgraph::Control& control);

/// The best balanced layout that is found, if any. Only links that are `crossing` leave layer 0,
/// unless the graph is tangled, or the ports' places leave no other way. Once stopped, it ends
/// within about a second.
std::optional<Layout> best_layout(const Job& job, const mixgraph::Control& control);

/// Sets the size of `chip`, and every box, port, path, route and pump. A layout with no frame is
/// centred, and turned by a quarter if it is upright and the chip is not, or the other way round.
void draw(Netlist& chip, Point size, const Job& job, const Layout& layout);

/// In square millimetres. See `LeastArea`.
double least_area_of(const Netlist& chip, const Tiles& tiles);

}  // namespace netlist::routing
