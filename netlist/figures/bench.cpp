// What the user of a board does.
#include "netlist/figures/figures.h"

#include <algorithm>
#include <utility>

namespace netlist {
namespace {

constexpr std::size_t controller_frames = 200;

/// For each of the controller's files, the frames of the run that are done at its end. A file ends
/// at each stop, and otherwise at rest before the controller is full. There are none if the board
/// is never at rest for that long.
std::vector<std::size_t> file_ends(const BoardRun& run, const checks::Replay& replay) {
  std::vector<std::size_t> ends;
  for (std::size_t done = 0; done < run.frames.size(); done = ends.back()) {
    // Each file but the first starts with the last frame of the one before.
    const std::size_t most =
        std::min(run.frames.size(), done + controller_frames - pause_frames - (done > 0 ? 1 : 0));
    ends.push_back(done);
    for (std::size_t f = done; f < most; ++f) {
      if (replay.frames[f].is_at_rest) ends.back() = f + 1;
      if (run.frames[f].is_stop()) break;
    }
    if (ends.back() == done) return {};
  }
  return ends;
}

}  // namespace

Bench bench_of(const Board& board, const BoardRun& run, const checks::Replay& replay) {
  std::vector<std::size_t> ends;
  if (!board.preset.empty() && controller_rate(board)) ends = file_ends(run, replay);
  Bench bench{std::vector<ReservoirUse>(run.holds.size()), {}, !ends.empty()};
  for (std::size_t r = 0; r < run.holds.size(); ++r) {
    if (run.holds[r]) bench.reservoirs[r].load_ul = board.reservoir_ul;
  }
  std::vector<int> served(run.holds.size());
  const auto chore_at = [&](std::size_t r) {
    const int droplets = bench.reservoirs[r].droplets;
    return Chore{r, board.droplet_ul * (droplets - std::exchange(served[r], droplets))};
  };
  for (std::size_t done = 1; done <= run.frames.size(); ++done) {
    const Frame& frame = run.frames[done - 1];
    for (const std::size_t r : frame.dispense) ++bench.reservoirs[r].droplets;
    for (const std::size_t r : frame.dispose) ++bench.reservoirs[r].droplets;
    if (!frame.is_stop() && done < run.frames.size() && !std::ranges::binary_search(ends, done)) {
      continue;
    }
    Halt halt{done, bench.halts.empty() ? done : done - bench.halts.back().after + 1};
    for (const Pickup& pickup : frame.collect) {
      halt.chores.emplace_back(chore_at(pickup.reservoir)).pickup = pickup;
      bench.reservoirs[pickup.reservoir].takes_targets = true;
    }
    for (const std::size_t r : frame.refill) {
      bench.reservoirs[r].refills_ul += halt.chores.emplace_back(chore_at(r)).volume_ul;
    }
    for (const std::size_t r : frame.empty) halt.chores.push_back(chore_at(r));
    bench.halts.push_back(std::move(halt));
  }
  return bench;
}

}  // namespace netlist
