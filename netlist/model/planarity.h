// The planarity test. A mixer counts as two joined vertices, because its inlets lie side by side
// and so do its outlets.
#pragma once

#include <array>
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

/// Whether a link takes the right one of two ports, with the flow downward: at `from`, and at `to`.
using RightPorts = std::array<bool, 2>;

/// For each link, its ports in a drawing with no crossing. The links must be planar.
std::vector<RightPorts> planar_embedding(std::size_t mixers, const std::vector<Link>& links);

}  // namespace netlist
