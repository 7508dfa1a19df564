// Orders and spaces the vertices of each row, to make links short and so to cut their crossings.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/layout/cells.h"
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

}  // namespace netlist
