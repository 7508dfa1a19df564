// The choices that one attempt at a run leaves to chance. The search varies them.
#pragma once

#include <cstdint>
#include <vector>

#include "netlist/boards/reservoirs.h"

namespace netlist::boards {

struct Strategy {
  Holds holds;
  /// For each reservoir, whether it takes targets.
  std::vector<bool> collects = {};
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
  /// The most that one cell may shift a target, as a share of what is tolerable in all.
  double shift_share = 0;
  /// In carry-overs, what it costs to leave a cell dirtier; and in moves, what a carry-over costs.
  double soiling = 0;
  double toll_pull = 0;
  /// The most cells that a droplet keeps away from a reservoir whose later droplets it would harm.
  int berth = 0;
  /// Waste stays on the board while there is room, so that its trail is in nobody's way.
  bool keeps_waste = false;
  /// Blanks are fetched before the first mix.
  bool blanks_first = false;
  /// A target waits on the board until those that its residue would shift have been collected.
  bool weak_first = false;
  /// For each mix, of the choices in planning it.
  std::vector<std::uint64_t> seeds;
};

}  // namespace netlist::boards
