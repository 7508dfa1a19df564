#include "netlist/schedule.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/boards/bounds.h"
#include "netlist/boards/search.h"
#include "netlist/checks/replay.h"
#include "netlist/checks/same_graph.h"

namespace netlist {
namespace {

void require_sound(const Wiring& chip, const Board& board) {
  if (const std::optional<BoardFault> fault = fault_of(board)) {
    throw std::invalid_argument(fault->message);
  }
  validate(chip);
}

std::size_t target_droplets(const Wiring& chip) {
  return std::ranges::count(chip.components, Kind::reservoir, &Component::kind);
}

boards::Assay assay_of(const Wiring& chip, const Board& board) {
  require_sound(chip, board);
  boards::Assay assay(chip, board);
  require_board_holds(board, target_droplets(chip),
                      assay.draws.size() - std::ranges::count(assay.draws, 0), assay.mixes.size());
  return assay;
}

}  // namespace

void require_board_holds(const Board& board, std::size_t target_droplets, std::size_t fluids,
                         std::size_t mixers) {
  const boards::CellSet sound = boards::sound_cells(board);
  const auto usable = static_cast<std::size_t>(
      std::ranges::count_if(board.reservoirs, [&](Electrode cell) { return sound.has(cell); }));
  if (fluids > usable) {
    throw DoesNotFitBoard(fmt::format(
        "the board has too few reservoirs: the job draws on {} fluids, and {} can be loaded{}; "
        "premix some fluids by hand, or use a board with more",
        fluids, usable,
        usable < board.reservoirs.size() ? ", since a reservoir whose cell is broken cannot" : ""));
  }
  if (const std::size_t most = boards::most_parked(board); target_droplets > most) {
    throw DoesNotFitBoard(
        fmt::format("there is no room to park {} droplets of targets: at most {} can stand apart "
                    "on this board; split the job into several runs, or use a larger board",
                    target_droplets, most));
  }
  if (mixers + target_droplets > most_board_operations) {
    throw DoesNotFitBoard(
        fmt::format("the job has {} mixers and {} droplets of targets, and a run on a board takes "
                    "at most {} in all; split it into several runs",
                    mixers, target_droplets, most_board_operations));
  }
}

int least_frames(const Wiring& chip, const Board& board) {
  return boards::least_frames(assay_of(chip, board));
}

BoardRun run_on_board(const Wiring& chip, const Board& board, const mixgraph::Control& control,
                      bool persists) {
  const boards::Assay assay = assay_of(chip, board);
  if (std::optional<BoardRun> run = boards::shortest_run(assay, control, persists)) {
    return *std::move(run);
  }
  const bool parks_waste =
      assay.usable_reservoirs.size() + std::ranges::count(assay.draws, 0) == assay.draws.size() &&
      std::ranges::any_of(assay.droplets, &boards::Assay::Droplet::is_waste);
  throw DoesNotFitBoard(
      fmt::format("no run was found that has room both to mix and to park {} droplets of "
                  "targets{}, though that is no proof that there is none; "
                  "split the job into several runs, or use a larger board{}",
                  target_droplets(chip),
                  parks_waste ? " and all of the waste, for which no reservoir is left" : "",
                  board.broken.empty() ? "" : " or one with fewer broken cells"));
}

Faults check_run(const Wiring& chip, const Board& board, const BoardRun& run) {
  require_sound(chip, board);
  const checks::Replay replay = checks::replay(board, run);
  if (replay.fault) return {*replay.fault};
  return checks::compare_graphs(chip, replay.graph);
}

}  // namespace netlist
