// The choices that one attempt at a run leaves to chance. The search varies them.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/boards/reservoirs.h"

namespace netlist::boards {

struct Strategy {
  Holds holds;
  /// True finishes one branch of the graph before the next, so that few droplets are alive at once.
  /// False takes the mixes with most still to come after them first, which is faster.
  bool saves_room = false;
  /// Frames by which a mix may merge before the one that was planned last.
  int lead = 0;
  /// Frames of priority that a mix loses for each frame that it must wait for its droplets, and the
  /// most that chance adds.
  double patience = 0;
  double disorder = 0;
  /// That a droplet is dispensed as early as it can be, which keeps its reservoir free later.
  int early_percent = 0;
  /// In moves: what a parked droplet would go to be one cell nearer to the edge, and to stand on
  /// even rows and columns, where most fit.
  double edge_pull = 0;
  double lattice_pull = 0;
  /// For each mix, of the choices in planning it.
  std::vector<std::uint64_t> seeds;
};

}  // namespace netlist::boards
