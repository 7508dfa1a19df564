// From a chip's wiring to a run on an electrowetting board. docs/boards.md describes the method.
#pragma once

#include <stdexcept>

#include "mixgraph/control.h"
#include "netlist/netlist.h"
#include "netlist/verify.h"

namespace netlist {

/// No run was found. The message gives the cause, and says so if that is a proof.
class DoesNotFitBoard : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

/// What a graph takes, or what every graph of a job takes at least.
struct BoardNeeds {
  std::size_t target_droplets = 0;
  std::size_t fluids = 0;
  /// The most fluids that come together in one droplet.
  std::size_t mixed_fluids = 0;
  std::size_t mixers = 0;
};

/// How many fluids the board can be loaded with.
std::size_t most_fluids(const Board& board);

/// Throws `DoesNotFitBoard` if the board has too few reservoirs, is cut apart by broken cells or
/// cannot park the targets, or if the mixers and targets are over the limit.
void require_board_holds(const Board& board, const BoardNeeds& needs);

/// No run of the chip's graph on the board has fewer frames. It throws as `require_board_holds`
/// does.
int least_frames(const Wiring& chip, const Board& board);

/// Chooses what each reservoir holds, and moves, mixes and parks or collects every droplet, by ways
/// that keep targets clean if it finds any. The wiring must be sound. The same wiring and board
/// always give the same run, unless `control` stops the search early. One that `persists` goes on
/// for longer while it has found no run.
///
/// Throws `DoesNotFitBoard`, and `std::invalid_argument` for a board that has a fault.
BoardRun run_on_board(const Wiring& chip, const Board& board, const mixgraph::Control& control = {},
                      bool persists = true);

/// Replays the electrodes alone. They must keep every rule of motion, make the chip's own graph,
/// and leave each target where the run says.
Faults check_run(const Wiring& chip, const Board& board, const BoardRun& run);

}  // namespace netlist
