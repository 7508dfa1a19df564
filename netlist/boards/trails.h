// Which liquid comes onto each cell and when, in a run that is being planned. A cell keeps the
// residue of the last. Droplets are not planned in the order of time, so a way must neither cross a
// trail that harms it, nor lay one before a droplet that it would harm.
#pragma once

#include <span>
#include <vector>

#include "netlist/boards/assay.h"
#include "netlist/boards/traffic.h"

namespace netlist::boards {

/// The aim for any target's shift. It is a little under the manual's 0.5%, since the planner leaves
/// out what residue itself has picked up.
inline constexpr double tolerable_shift = 0.0045;

/// What residue would cost a liquid, in carry-overs, as if nothing changed while it is on its way.
/// They guide the choice among ways that are free. They are empty if there is no carry-over.
struct Tolls {
  struct Cell {
    /// Of coming onto it; and of the cheapest way there, with the moves of that.
    double entry = 0;
    double total = HUGE_VAL;
    int moves = 0;
  };
  int columns = 0;
  std::vector<Cell> cells;

  [[nodiscard]] bool is_empty() const { return cells.empty(); }
  Cell& operator[](Electrode cell) { return cells[cell.y * columns + cell.x]; }
  const Cell& operator[](Electrode cell) const { return cells[cell.y * columns + cell.x]; }
  /// Dijkstra's search over `sound`, from the cells that have a total.
  void spread(const CellSet& sound);
};

class Trails {
 public:
  explicit Trails(const Assay& assay);

  /// Adds a liquid's cells from a frame on, or takes them away again.
  void toggle(std::size_t liquid, int first_frame, std::span<const Electrode> path);
  /// A reservoir that takes droplets keeps a residue too.
  void enter_reservoir(std::size_t droplet, int frame, std::size_t reservoir);

  /// From a frame on, the cells on which a liquid would suffer or do more harm than `limit`.
  /// Counts the sets of cells that it works out in `work`.
  [[nodiscard]] Timeline shunned(std::size_t liquid, int first_frame, double limit,
                                 std::int64_t& work) const;
  /// The entries for the time of one mix from a frame on: the harm that a liquid would suffer and
  /// do, and `soiling` for a cell that it would leave dirtier than it was.
  [[nodiscard]] Tolls tolls(std::size_t liquid, int first_frame, double soiling) const;
  /// Zero if no target's shift is intolerable and none meets a foreign fluid, and else the more
  /// the worse that is.
  [[nodiscard]] int dirt() const;

  [[nodiscard]] std::size_t mark() const { return changes_.size(); }
  void undo(std::size_t mark);

 private:
  struct Entry {
    int frame = 0;
    std::size_t liquid = 0;
    auto operator<=>(const Entry&) const = default;
  };
  using Change = std::pair<std::size_t, Entry>;
  void flip(const Change& change);

  const Assay& assay_;
  /// For each cell, row by row, and then for each reservoir. Each list is in the order of time.
  std::vector<std::vector<Entry>> entries_;
  std::vector<Change> changes_;
};

}  // namespace netlist::boards
