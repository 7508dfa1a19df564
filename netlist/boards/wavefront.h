// Lee's maze router in space and time: all the cells that a droplet can be on, frame after frame,
// and a way back from any of them.
#pragma once

#include <array>
#include <functional>
#include <optional>
#include <vector>

#include "mixgraph/core/random.h"
#include "netlist/boards/trails.h"

namespace netlist::boards {

/// A unit droplet's cell in each frame from its first.
struct Way {
  int first_frame = 0;
  std::vector<Electrode> cells;

  [[nodiscard]] Visit start() const { return {first_frame, cells[0]}; }
};

/// Of a unit droplet. It grows as it is asked, by the traffic as that then is.
class Wavefront {
 public:
  /// Adds the cells on which a dispense can end in a frame.
  using Sources = std::function<void(int frame, CellSet& cells)>;

  /// Of a droplet that is on the board.
  Wavefront(Passage passage, Visit start);
  /// Of one that is dispensed in `first_frame` or later.
  Wavefront(Passage passage, int first_frame, Sources sources);

  const CellSet& at(int frame);

  /// To a cell of `at(end.frame)`. The droplet sets out early and waits there; or else it is
  /// dispensed as late as it can be, from one of `mouths`. It goes where `tolls` are low.
  [[nodiscard]] Way way_to(Visit end, std::span<const Electrode> mouths, bool is_early,
                           const Tolls& tolls, mixgraph::Random& random) const;

 private:
  [[nodiscard]] bool has(int frame, Electrode cell) const {
    return frame >= first_frame_ && fronts_[frame - first_frame_].has(cell);
  }

  Passage passage_;
  int first_frame_;
  std::optional<Visit> start_;
  Sources sources_;
  CellSet none_{passage_.traffic.rows()};
  std::vector<CellSet> fronts_;
};

/// Of a merged droplet that moves in every frame and never goes back, so that each move mixes.
class MixingFront {
 public:
  /// It merges on one of `merges` in that frame.
  MixingFront(Passage passage, int merge_frame, const CellSet& merges, int moves);

  /// Where it can be after its last move.
  [[nodiscard]] CellSet ends() const;
  /// From its merge to one of those. It circles where it can, since that takes the least room.
  /// It comes there by the way of the lowest `tolls`.
  [[nodiscard]] std::vector<Electrode> way_to(Electrode end, const Tolls& tolls,
                                              mixgraph::Random& random) const;

 private:
  /// After each number of moves, by the heading of the last.
  std::vector<std::array<CellSet, 4>> fronts_;
};

}  // namespace netlist::boards
