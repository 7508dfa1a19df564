// Chooses the links that stay on layer 0, which must be planar.
#pragma once

#include <vector>

#include "netlist/place/cells.h"
#include "netlist/place/folding.h"

namespace netlist {

/// For each link, true if it must go to layer 1.
///
/// A spanning forest of the shortest links is drawn as the ports lie. Every other link is then a
/// chord of the forest's one face, and chords are added, shortest first, while none cross. If
/// `maximal`, each link that is left gets a planarity test of its own, in quadratic time overall.
std::vector<bool> links_on_layer_one(const CellGraph& graph, const Floorplan& plan, bool maximal);

}  // namespace netlist
