// Chooses the shape of the chip.
#pragma once

#include <vector>

#include "netlist/place/cells.h"
#include "netlist/place/folding.h"
#include "netlist/technology.h"

namespace netlist {

/// Tries several row capacities and numbers of bands. Takes the plan that comes nearest to the
/// technology's largest size, if there is one, and then the smallest and squarest with short links.
Floorplan plan_floor(const CellGraph& graph, const Technology& technology);

/// Plans from the narrowest to the flattest, none of which lies within another. The technology's
/// largest size plays no part.
std::vector<Floorplan> survey_floors(const CellGraph& graph, const Technology& technology);

}  // namespace netlist
