// Makes room everywhere at once, for meanders that annealing could not find any for.
#pragma once

#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// `layout`, which must have no meanders, at twice its size with tiles of the same size. Channels
/// get twice as long, and each has free cells on both sides.
Layout spread(const NetGraph& graph, const Tiles& tiles, Layout layout);

}  // namespace netlist::routing
