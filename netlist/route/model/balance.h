// Gives each mixer a pressure, and so each link and outlet the drop that it must have.
#pragma once

#include <vector>

#include "netlist/route/model/tiles.h"

namespace netlist::routing {

struct Balance {
  /// At each mixer's joint.
  std::vector<double> pressures;
  /// For each link and outlet. It is either the least that was given, or so much more that a
  /// meander can make it up.
  std::vector<double> drops;
};

/// Micrometres of channel that are too few to draw.
inline constexpr double negligible_um = 0.5;

/// `least` has the drop of each link and outlet with no meander. Each pressure is the least that
/// those allow, which needs the least meander in all, since a mixer has no more links into it than
/// ways out. It is raised wherever a meander would be too short to draw.
Balance balance(const NetGraph& graph, const Tiles& tiles, const std::vector<double>& least);

/// For each link and outlet, the cells that it fills with its meander, if with none it takes so
/// many `steps`.
std::vector<double> balanced_cells(const NetGraph& graph, const Tiles& tiles,
                                   const std::vector<double>& steps);

/// The cells that the chip would fill if every link could be short, and nothing lay empty.
double estimated_cells(const NetGraph& graph, const Tiles& tiles);

}  // namespace netlist::routing
