// Routes all nets by McMurchie and Ebeling's negotiated congestion. Every net takes its cheapest
// way, even through other nets. Cells that are shared get dearer, for now and for good, until no
// two nets want the same one. Nothing promises that this ends.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/model/grid.h"
#include "netlist/route/start/ports.h"

namespace netlist::routing {

/// Where a net ends: a junction and its pin, or a port's last cell and the one before it.
struct Terminal {
  Site inner = 0;
  Site entry = 0;
  /// At a mixer: which pin that is, and the net at the other pin of its junction.
  std::uint8_t pin = 0;
  NetEnd twin = {};
};

struct Connection {
  /// The last is missing if it ends in a port that may stand anywhere near `wish`.
  std::array<std::optional<Terminal>, 2> ends;
  GridCell wish;
  /// The cells that it is expected to take, which others avoid until it is routed.
  SitePath guide;
  /// That it may take.
  int most_steps = 0;
  /// It may take vias once it has shared cells in so many rounds.
  int rises_after = std::numeric_limits<int>::max();
};

/// Cells of `grid` that are not free are closed. New ports keep their pitch from each other and
/// from the `ports` that stand already. Twins may swap their terminals. Nothing if nets still share
/// cells after the work.
std::optional<std::vector<SitePath>> negotiate(std::vector<Connection>& connections,
                                               const PortSites& sites, std::vector<Point> ports,
                                               Grid& grid, const Tiles& tiles, std::int64_t work,
                                               const mixgraph::Control& control);

}  // namespace netlist::routing
