// Global placement, by simulated annealing on a lattice of slots, as in VPR. A slot holds one mixer
// with a lane around it, so every state is legal.
//
// Each mixer is grown by the meanders that it will need: it owns further slots, which are drawn to
// it. Links are weighted by how many droplets they would hold up, since a cell more on the longest
// way out is a cell more for every droplet that enters above it. It knows nothing of congestion or
// crossings.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/route/start/ports.h"

namespace netlist::routing {

struct PlacementOptions {
  /// The cells that the chip should spread over, which may be fewer than the floor has.
  double cells = 0;
  /// Free cells between two mixers in neighbouring slots.
  int lane = 2;
  /// Moves for each item at each temperature. Time grows in proportion.
  int moves = 20;
  std::uint64_t seed = 0;
};

struct Placement {
  std::vector<Pose> poses;
  /// For each mixer, the middles of the slots that it has for its meanders, nearest first.
  std::vector<std::vector<GridCell>> rooms;
  /// The cells that the chip would fill if each net went straight.
  double cells = 0;
};

/// Uses the slots that are vacant in `map`. Nothing if they are too few for the mixers.
std::optional<Placement> place_globally(const NetGraph& graph, const Tiles& tiles,
                                        const Floor& floor, const PortMap& map,
                                        const std::vector<PortRule>& rules,
                                        const PlacementOptions& options);

/// For each net, the droplets of a cycle that one more step of it would hold up, if nets take so
/// many `steps`.
std::vector<double> criticalities(const NetGraph& graph, const Tiles& tiles,
                                  const std::vector<int>& steps);

/// The cells of a mixer with its junctions and pins.
Block footprint(const Tiles& tiles, const Pose& pose);

}  // namespace netlist::routing
