// Length matching: grows each routed net to the length that the balance asks of it.
//
// The pressures are solved once, so no net's fate changes another's length. Meanders grow into the
// free cells beside their nets. A net that lacks room then takes some from its neighbours'
// meanders, or makes a detour to where there is room, on layer 1 if need be. Nets that have lacked
// room for longer count for more.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/route/finish/pathfinder.h"
#include "netlist/route/finish/wires.h"

namespace netlist::routing {

/// A layout, or else how far it came.
struct Matched {
  std::optional<Layout> layout;
  std::vector<SitePath> trunks;
  /// Each net that is hemmed in, and a site with room around it, or 0.
  std::vector<std::pair<std::uint32_t, Site>> waypoints;
};

/// `grid` has all that is closed for good, and `finder` works on it. Sets the routes and pressures
/// of a layout, unless some meander still lacks room when the work is spent or brings no more.
Matched match_lengths(const NetGraph& graph, const Tiles& tiles, std::vector<Wire> wires,
                      Grid& grid, PathFinder& finder, std::int64_t most_work, std::uint64_t seed);

}  // namespace netlist::routing
