// The planarity test. A mixer counts as two joined vertices, because its inlets lie side by side
// and so do its outlets.
#pragma once

#include <cstdint>
#include <vector>

namespace netlist {

/// A channel from one mixer to another.
struct Link {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
};

/// True if mixers 0 to `mixers` - 1 and these links between them can be drawn with no crossing.
bool is_planar(std::size_t mixers, const std::vector<Link>& links);

}  // namespace netlist
