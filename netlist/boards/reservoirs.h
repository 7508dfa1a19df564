// When each reservoir is busy, and the stops at which the user refills or empties them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/board.h"

namespace netlist::boards {

using Holds = std::vector<std::optional<std::uint32_t>>;

/// A stop serves every reservoir that has been used since the last. Uses may be booked in any
/// order, but a new stop always comes after all others, so each keeps the full reservoir that
/// called for it.
class Reservoirs {
 public:
  Reservoirs(const Holds& holds, int capacity)
      : holds_(&holds), capacity_(capacity), starts_(holds.size()) {}

  /// Whether it can start to dispense or dispose in this frame, if need be after a new stop.
  [[nodiscard]] bool can_start(std::size_t reservoir, int frame) const;
  /// `can_start` must hold.
  void start(std::size_t reservoir, int frame);

  /// A droplet is stretched in this frame, which must not be a stop and now cannot become one.
  void stretch(int frame);
  [[nodiscard]] bool is_stop(int frame) const;
  [[nodiscard]] std::size_t stops() const { return stops_.size(); }

  /// Adds the dispenses, disposals and stops.
  void write_into(std::vector<Frame>& frames) const;

 private:
  [[nodiscard]] int duration(std::size_t reservoir) const;
  /// Whether the stretch between two stops that has this frame has used all of the reservoir.
  [[nodiscard]] bool is_spent(std::size_t reservoir, int frame) const;
  /// The first frame at rest after its last use, and before `frame`.
  [[nodiscard]] std::optional<int> new_stop(std::size_t reservoir, int frame) const;

  const Holds* holds_;
  int capacity_;
  /// Frames, each list in rising order.
  std::vector<std::vector<int>> starts_;
  std::vector<int> stops_;
  std::vector<int> stretches_;
};

}  // namespace netlist::boards
