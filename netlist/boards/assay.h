// A netlist and a board as the scheduler sees them: mixes, and the droplets between them.
// Frames are counted from 0.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/boards/cell_set.h"
#include "netlist/netlist.h"

namespace netlist::boards {

inline constexpr int dispense_frames = 6;
inline constexpr int dispose_frames = 3;
/// The frame of a dispense in which its gate comes on, so that the reservoir's cell is covered.
inline constexpr int gate_frame = 2;

struct Assay {
  /// What one channel of the netlist carries.
  struct Droplet {
    /// The fluid that it is dispensed of, or else the mix that it is a half of.
    std::optional<std::uint32_t> fluid;
    std::size_t source = 0;
    /// The mix that takes it, or else its target. Waste has neither.
    std::optional<std::size_t> taker;
    std::optional<std::uint32_t> target;

    [[nodiscard]] bool is_waste() const { return !taker && !target; }
  };
  struct Mix {
    std::array<std::size_t, 2> inputs = {};
    std::array<std::size_t, 2> halves = {};
    /// The most mixes on a way from it to an end, itself included.
    int height = 1;
  };

  /// The wiring must be sound. Neither the order of a mixer's ports nor that of the channels
  /// matters.
  Assay(const Wiring& chip, const Board& on);

  /// From a merge to the next one that takes a half: the moves, the split's two frames, and a
  /// merge.
  [[nodiscard]] int level_frames() const { return board.mix_moves + 3; }
  /// The fewest frames of a run in which this mix merges in frame `merge`.
  [[nodiscard]] int end_after(const Mix& mix, int merge) const {
    return merge + mix.height * level_frames();
  }
  /// The most moves between two cells of an empty board with none broken.
  [[nodiscard]] int diameter() const { return board.columns + board.rows - 2; }

  const Board& board;
  CellSet sound;
  /// Those whose cell is not broken.
  std::vector<std::size_t> usable_reservoirs;
  std::vector<Droplet> droplets;
  /// Upstream first.
  std::vector<Mix> mixes;
  /// For each fluid, the droplets that are dispensed of it.
  std::vector<int> draws;
};

/// The cells that are not broken.
CellSet sound_cells(const Board& board);

}  // namespace netlist::boards
