// The random edits that the annealer tries.
#pragma once

#include <cstdint>

#include "netlist/route/finish/editor.h"

namespace netlist::routing {

/// Tries one edit of a net or of a mixer at its end. If the net's meander lacks room, the edit may
/// move one of its neighbours instead.
void try_move(LayoutEditor& editor, const NetGraph& graph, const Tiles& tiles, std::uint32_t net,
              double allowance);

}  // namespace netlist::routing
