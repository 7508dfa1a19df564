// Chooses the shape of the chip.
#pragma once

#include "netlist/layout/cells.h"
#include "netlist/layout/folding.h"
#include "netlist/technology.h"

namespace netlist {

/// Tries several row capacities and numbers of bands. Takes the plan that comes nearest to the
/// technology's largest size, if there is one, and then the smallest and squarest with short links.
Floorplan plan_floor(const CellGraph& graph, const Technology& technology, bool ordered);

}  // namespace netlist
