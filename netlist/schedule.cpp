#include "netlist/schedule.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "netlist/boards/planner.h"
#include "netlist/checks/replay.h"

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

std::size_t most_mixed_fluids(const boards::Assay& assay) {
  std::vector<std::set<std::uint32_t>> fluids(assay.mixes.size());
  std::size_t most = 0;
  for (std::size_t m = 0; m < fluids.size(); ++m) {
    for (const std::size_t input : assay.mixes[m].inputs) {
      const boards::Assay::Droplet& droplet = assay.droplets[input];
      fluids[m].merge(droplet.fluid ? std::set{*droplet.fluid} : std::set(fluids[droplet.source]));
    }
    most = std::max(most, fluids[m].size());
  }
  return most;
}

/// A target that is collected needs a reservoir beside those of the fluids.
std::size_t reservoirs_for_targets(const Board& board) {
  return board.collect == Collect::reservoir ? 1 : 0;
}

void require_joined(const Board& board, std::size_t mixed_fluids) {
  if (mixed_fluids < 2) return;
  const std::vector<boards::Island> islands = boards::islands_of(board);
  const std::size_t needed = mixed_fluids + reservoirs_for_targets(board);
  bool is_joined = false;
  for (const boards::Island& island : islands) {
    if (island.reservoirs.size() < needed) continue;
    if (island.has_room_to_mix) return;
    is_joined = true;
  }
  throw DoesNotFitBoard(
      is_joined
          ? "the cells that are not broken form no loop on which a droplet could mix; use a board "
            "with a sound block of two by two cells"
          : fmt::format("broken cells cut the board apart: no piece of it joins the {} reservoirs "
                        "that a target needs; check 'broken', or use another board",
                        needed));
}

boards::Assay assay_of(const Wiring& chip, const Board& board) {
  require_sound(chip, board);
  boards::Assay assay(chip, board);
  require_board_holds(
      board, {target_droplets(chip), assay.draws.size() - std::ranges::count(assay.draws, 0),
              most_mixed_fluids(assay), assay.mixes.size()});
  return assay;
}

}  // namespace

std::size_t most_fluids(const Board& board) {
  const boards::CellSet sound = boards::sound_cells(board);
  const auto usable = static_cast<std::size_t>(
      std::ranges::count_if(board.reservoirs, [&](Electrode cell) { return sound.has(cell); }));
  return usable - std::min(usable, reservoirs_for_targets(board));
}

void require_board_holds(const Board& board, const BoardNeeds& needs) {
  const auto [target_droplets, fluids, mixed_fluids, mixers] = needs;
  const bool parks = board.collect == Collect::array;
  if (const std::size_t most = most_fluids(board); fluids > most) {
    const bool lost_some = most + reservoirs_for_targets(board) < board.reservoirs.size();
    throw DoesNotFitBoard(fmt::format(
        "the board has too few reservoirs: {} fluids are drawn on, and {} can be loaded{}{}; "
        "premix some fluids by hand, or use a board with more",
        fluids, most, parks ? "" : " beside the one that collects the targets",
        lost_some ? ", since a reservoir whose cell is broken cannot" : ""));
  }
  require_joined(board, mixed_fluids);
  if (const std::size_t most = boards::most_parked(board); parks && target_droplets > most) {
    throw DoesNotFitBoard(fmt::format(
        "there is no room to park {} droplets of targets: at most {} can stand apart on this "
        "board; take them off with 'collect: reservoir', split the job into several runs, or use "
        "a larger board",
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
  if (control.stopped()) throw DoesNotFitBoard("the search was stopped before it found a run");
  std::string parked;
  if (board.collect == Collect::array) {
    parked = fmt::format(" and to park {} droplets of targets", target_droplets(chip));
  }
  if (most_fluids(board) + std::ranges::count(assay.draws, 0) == assay.draws.size() &&
      std::ranges::any_of(assay.droplets, &boards::Assay::Droplet::is_waste)) {
    parked += " and to keep all of the waste, for which no reservoir is left";
  }
  throw DoesNotFitBoard(
      fmt::format("no run was found that has room to mix{}, though that is no proof that there is "
                  "none; split the job into several runs, or use a larger board{}",
                  parked, board.broken.empty() ? "" : " or one with fewer broken cells"));
}

Faults check_run(const Wiring& chip, const Board& board, const BoardRun& run) {
  require_sound(chip, board);
  const checks::Replay replay = checks::replay(board, run);
  if (replay.fault) return {*replay.fault};
  return checks::compare_graphs(chip, replay.graph);
}

}  // namespace netlist
