// The planarity test. A mixer counts as two joined vertices, because its inlets lie side by side
// and so do its outlets.
#pragma once

#include <vector>

#include "netlist/layout/cells.h"

namespace netlist {

/// True if mixers 0 to `mixers` - 1 and these links between them can be drawn with no crossing.
bool is_planar(std::size_t mixers, const std::vector<Link>& links);

}  // namespace netlist
