// When each reservoir is busy, and the stops at which the user refills or empties them.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/board.h"
#include "netlist/model/topology.h"

namespace netlist::boards {

using Holds = std::vector<std::optional<std::uint32_t>>;

/// Uses may be booked in any order, but a new stop always comes after all others, so each keeps the
/// full reservoir that called for it. A reservoir that takes targets is booked in the order of
/// time, and is full as well when the next droplet is for another well.
class Reservoirs {
 public:
  Reservoirs(const Holds& holds, int capacity)
      : holds_(&holds), capacity_(capacity), starts_(holds.size()), wells_(holds.size()) {}

  /// Whether it can start to dispense or dispose in this frame, if need be after a new stop.
  /// A target's droplet has a well.
  [[nodiscard]] bool can_start(std::size_t reservoir, int frame, const Well* well = nullptr) const;
  /// `can_start` must hold.
  void start(std::size_t reservoir, int frame, const Well* well = nullptr);

  /// A droplet is stretched in this frame, which must not be a stop and now cannot become one.
  void stretch(int frame);
  [[nodiscard]] bool is_stop(int frame) const;

  /// Adds the dispenses, disposals and stops. A stop serves only the reservoirs that would not last
  /// until the next, and those that have all of a well.
  void write_into(std::vector<Frame>& frames) const;

 private:
  [[nodiscard]] int duration(std::size_t reservoir) const;
  /// Whether the stretch between two stops that has this frame has used all of the reservoir.
  [[nodiscard]] bool is_spent(std::size_t reservoir, int frame, const Well* well) const;
  /// The first frame at rest after its last use, and before `frame`.
  [[nodiscard]] std::optional<int> new_stop(std::size_t reservoir, int frame) const;

  const Holds* holds_;
  int capacity_;
  /// Frames, each list in rising order.
  std::vector<std::vector<int>> starts_;
  /// Of each start that takes a target.
  std::vector<std::vector<const Well*>> wells_;
  std::vector<int> stops_;
  std::vector<int> stretches_;
};

}  // namespace netlist::boards
