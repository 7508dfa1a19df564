// Which cells are covered in each frame of a run that is being planned.
//
// What is *fixed* stays as it is: droplets on their way to a merge, mixing, splitting or leaving. A
// droplet that only waits is *idle*. It has a place in every frame to come, but may be sent another
// way if a mix needs its room. Every change can be undone.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "netlist/boards/cell_set.h"

namespace netlist::boards {

/// A droplet's cell in one frame.
struct Visit {
  int frame = 0;
  Electrode cell;
};

/// Whether a search keeps clear of idle droplets, or counts on their giving way.
enum class Idle : std::uint8_t { stay, give_way };

/// A set of cells for each frame. Its first stands for all earlier ones, and its last for all
/// later.
struct Timeline {
  int first_frame = 0;
  std::vector<CellSet> sets;

  [[nodiscard]] const CellSet& at(int frame) const {
    return sets[std::clamp<int>(frame - first_frame, 0, std::ssize(sets) - 1)];
  }
};

class Traffic {
 public:
  explicit Traffic(const CellSet& sound)
      : sound_(sound), fixed_{0, {CellSet(sound.rows())}}, idle_(fixed_) {}

  /// Where a droplet may be in this frame: apart from all that is covered in it, in the one before
  /// and in the one after. `own` are fixed visits of its own, or of its parents.
  [[nodiscard]] CellSet free(int frame, Idle idle, std::span<const Visit> own = {}) const;
  [[nodiscard]] CellSet covered(int frame) const { return fixed_.at(frame) | idle_.at(frame); }
  [[nodiscard]] int rows() const { return sound_.rows(); }
  /// Nothing changes after this frame.
  [[nodiscard]] int horizon() const { return horizon_; }

  void fix(Visit visit) { change({visit, Layer::fixed}); }
  /// Adds an idle droplet's cells after its first, or takes them away again. It stays on the last.
  void toggle_idle(int first_frame, std::span<const Electrode> path);

  struct Mark {
    std::size_t changes = 0;
    int horizon = 0;
  };
  [[nodiscard]] Mark mark() const { return {changes_.size(), horizon_}; }
  void undo(Mark mark);
  /// Whether something that was fixed since `mark` is too near this idle droplet.
  [[nodiscard]] bool runs_into(Mark mark, int first_frame, std::span<const Electrode> path) const;

  /// The sets of cells that have been worked out.
  mutable std::int64_t work = 0;

 private:
  enum class Layer : std::uint8_t { fixed, idle, idle_from_then_on };
  struct Change {
    Visit visit;
    Layer layer;
  };

  void change(Change change);
  void toggle(Change change);

  const CellSet& sound_;
  Timeline fixed_;
  Timeline idle_;
  std::vector<Change> changes_;
  int horizon_ = 0;
};

/// Where one droplet may go: clear of the traffic, and off the cells that it shuns for their
/// residue.
struct Passage {
  const Traffic& traffic;
  Idle idle;
  const Timeline& shunned;

  [[nodiscard]] CellSet free(int frame, std::span<const Visit> own = {}) const {
    return traffic.free(frame, idle, own) -= shunned.at(frame);
  }
};

}  // namespace netlist::boards
