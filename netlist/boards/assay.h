// A netlist and a board as the scheduler sees them: mixes, and the droplets between them.
// Frames are counted from 0.
#pragma once

#include <array>
#include <cmath>
#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/boards/cell_set.h"
#include "netlist/model/topology.h"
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
    /// Of a target's droplet, its index in `wells`.
    std::size_t well = 0;

    [[nodiscard]] bool is_waste() const { return !taker && !target; }
  };
  struct Mix {
    std::array<std::size_t, 2> inputs = {};
    std::array<std::size_t, 2> halves = {};
    /// The most mixes on a way from it to an end, itself included.
    int height = 1;
  };

  /// What a droplet or a mix holds of each value but the buffer's, and by what fraction a unit more
  /// of it would shift the target that minds most.
  struct Liquid {
    std::vector<double> holds;
    std::vector<double> weights;
  };
  /// A harm beyond this is that of a fluid which a target should lack.
  static constexpr double foreign = 1e100;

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

  /// Liquids go by the index of their droplet, and those of mixes come after.
  [[nodiscard]] std::size_t liquid_of(const Mix& mix) const {
    return droplets.size() + (&mix - mixes.data());
  }
  /// How far one cell with the residue of `left` shifts a target of `victim`, in carry-overs.
  [[nodiscard]] double harm(std::size_t victim, std::size_t left) const {
    const auto& [holds, weights] = liquids[victim];
    double most = 0;
    for (std::size_t v = 0; v < holds.size(); ++v) {
      most = std::max(most, weights[v] * std::abs(liquids[left].holds[v] - holds[v]));
    }
    return most;
  }

  const Board& board;
  double carry_over = 0;
  CellSet sound;
  /// Those whose cell is not broken.
  std::vector<std::size_t> usable_reservoirs;
  /// Those of them to load: of the island that has most, if that has enough.
  std::vector<std::size_t> loadable_reservoirs;
  std::vector<Droplet> droplets;
  /// Upstream first.
  std::vector<Mix> mixes;
  /// For each fluid, the droplets that are dispensed of it.
  std::vector<int> draws;
  std::vector<Liquid> liquids;
  std::vector<Well> wells;
};

/// The cells that are not broken.
CellSet sound_cells(const Board& board);

/// Sound cells between which a droplet can move. Only those that have a reservoir count.
struct Island {
  std::vector<std::size_t> reservoirs;
  /// Whether a droplet can go on for `mix_moves` without turning back.
  bool has_room_to_mix = false;
};

/// Those with room to mix come first, and then those with most reservoirs.
std::vector<Island> islands_of(const Board& board);

/// No more droplets can stand on the board at once, since no two stand in one block of two by two.
std::size_t most_parked(const Board& board);

/// No run has fewer frames. It is the longer of the deepest chain of mixes, and of what the busiest
/// reservoir must dispense however the fluids are shared out. There must be a reservoir for each
/// fluid.
int least_frames(const Assay& assay);

}  // namespace netlist::boards
