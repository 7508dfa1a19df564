// What is proved of every run on a board, whatever its schedule.
#include <algorithm>
#include <set>

#include "netlist/boards/assay.h"

namespace netlist::boards {
namespace {

/// The earliest frame in which two dispensed droplets can merge.
int first_merge(const Assay& assay) {
  int first = 2 * dispense_frames;  // both from one reservoir
  for (const std::size_t a : assay.usable_reservoirs) {
    for (const std::size_t b : assay.usable_reservoirs) {
      // They close in by two cells a frame, until one is left between them.
      const int apart = moves_between(assay.board.reservoirs[a], assay.board.reservoirs[b]);
      if (a != b) first = std::min(first, dispense_frames + (apart - 1) / 2);
    }
  }
  return first;
}

/// The fewest that the busiest reservoir gives. Each spare one goes to the fluid that is then
/// busiest.
int busiest_reservoir(const std::vector<int>& draws, std::size_t reservoirs) {
  std::vector<std::pair<int, int>> shares;
  for (const int count : draws) {
    if (count > 0) shares.emplace_back(count, 1);
  }
  if (shares.empty()) return 0;
  const auto load = [](std::pair<int, int> share) {
    return (share.first + share.second - 1) / share.second;
  };
  for (std::size_t r = shares.size(); r < reservoirs; ++r) {
    ++std::ranges::max_element(shares, {}, load)->second;
  }
  return load(std::ranges::max(shares, {}, load));
}

}  // namespace

std::size_t most_parked(const Board& board) {
  std::set<Electrode> blocks;
  sound_cells(board).for_each([&](Electrode cell) { blocks.insert({cell.x / 2, cell.y / 2}); });
  return blocks.size();
}

int least_frames(const Assay& assay) {
  const std::size_t reservoirs = assay.usable_reservoirs.size();
  int least = dispense_frames * busiest_reservoir(assay.draws, reservoirs);
  if (assay.mixes.empty()) return least;
  const Assay::Mix tallest = std::ranges::max(assay.mixes, {}, &Assay::Mix::height);
  least = std::max(least, assay.end_after(tallest, first_merge(assay)));
  // The last of the droplets for mixes of at least some height still has that many levels to go.
  for (int height = 1; height <= tallest.height; ++height) {
    std::vector<int> draws(assay.draws.size());
    for (const Assay::Droplet& droplet : assay.droplets) {
      if (droplet.fluid && droplet.taker && assay.mixes[*droplet.taker].height >= height) {
        ++draws[*droplet.fluid];
      }
    }
    least = std::max(least, dispense_frames * busiest_reservoir(draws, reservoirs) +
                                height * assay.level_frames());
  }
  return least;
}

}  // namespace netlist::boards
