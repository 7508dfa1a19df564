// The graph algorithms that the placer, the router and the pictures share.
#pragma once

#include <array>
#include <cstdint>
#include <vector>

#include "netlist/technology.h"

namespace netlist {

/// A channel from one vertex to another.
struct Link {
  std::uint32_t from = 0;
  std::uint32_t to = 0;
};

/// For each vertex, the first one of its connected part.
std::vector<std::uint32_t> connected_parts(std::size_t vertices, const std::vector<Link>& links);

// The planarity test. A mixer counts as two joined vertices, because its inlets lie side by side
// and so do its outlets.

/// True if mixers 0 to `mixers` - 1 and these links between them can be drawn with no crossing.
bool is_planar(std::size_t mixers, const std::vector<Link>& links);

/// Whether a link takes the right one of two ports, with the flow downward: at `from`, and at `to`.
using RightPorts = std::array<bool, 2>;

/// For each link, its ports in a drawing with no crossing. The links must be planar.
std::vector<RightPorts> planar_embedding(std::size_t mixers, const std::vector<Link>& links);

using Row = std::vector<std::uint32_t>;

/// The centre of each vertex, from 0 to `width`, which must hold every row. `slots` has the width
/// that each vertex takes.
///
/// A sweep moves each row's members toward the mean of their neighbours (the barycentre rule), and
/// pools those that collide, which gives the least squared displacement. The best sweep is kept.
std::vector<Length> order_rows(const std::vector<Length>& slots, const std::vector<Link>& links,
                               const std::vector<Row>& rows, Length width);

/// Where a link meets a vertex, and the place across the row that it heads for from there.
struct LinkEnd {
  std::uint32_t vertex = 0;
  Length heading = 0;
};

/// The side of each end, where all lie on the same face of their vertices. Of two that share a
/// vertex, the one that heads left gets -1 and the other 1, so that they do not twist. A lone end
/// gets 0.
std::vector<int> untwist(std::size_t vertices, const std::vector<LinkEnd>& ends);

}  // namespace netlist
