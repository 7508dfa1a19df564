// Orders and spaces the vertices of each row, to make links short and so to cut their crossings.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/model/planarity.h"
#include "netlist/technology.h"

namespace netlist {

using Row = std::vector<std::uint32_t>;

/// The centre of each vertex, from 0 to `width`, which must hold every row. `slots` has the width
/// that each vertex takes.
///
/// A sweep moves each row's members toward the mean of their neighbours (the barycentre rule), and
/// pools those that collide, which gives the least squared displacement. The best sweep is kept.
/// With no sweeps, each row is centred in the order given.
std::vector<Length> order_rows(const std::vector<Length>& slots, const std::vector<Link>& links,
                               const std::vector<Row>& rows, Length width, int sweeps);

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
