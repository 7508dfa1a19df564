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

/// Throws `DoesNotFitBoard` if the board cannot park so many droplets of targets, has too few
/// reservoirs for so many fluids, or the mixers and targets are over the limit.
void require_board_holds(const Board& board, std::size_t target_droplets, std::size_t fluids,
                         std::size_t mixers);

/// No run of the chip's graph on the board has fewer frames. It throws as `require_board_holds`
/// does.
int least_frames(const Wiring& chip, const Board& board);

/// Chooses what each reservoir holds, and moves, mixes and parks every droplet of one cycle. The
/// wiring must be sound. The same wiring and board always give the same
/// run, unless `control` stops the search early. One that `persists` goes on for longer while it
/// has found no run.
///
/// Throws `DoesNotFitBoard`, and `std::invalid_argument` for a board that has a fault.
BoardRun run_on_board(const Wiring& chip, const Board& board, const mixgraph::Control& control = {},
                      bool persists = true);

/// Replays the electrodes alone. They must keep every rule of motion, make the chip's own graph,
/// and leave each target where the run says.
Faults check_run(const Wiring& chip, const Board& board, const BoardRun& run);

}  // namespace netlist
