// One attempt at a run: list scheduling, with each mix routed in space and time as it is scheduled.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "netlist/boards/assay.h"
#include "netlist/boards/strategy.h"

namespace netlist::boards {

struct Attempt {
  /// Nothing if it found no room, or would take more frames than it was allowed.
  std::optional<BoardRun> run;
  /// The mixes that were planned, in order, and then the one that could not be.
  std::vector<std::size_t> order;
  /// The places in `order` of those that made the run longer, or could not be planned.
  std::vector<std::size_t> setbacks;
  /// Those at which it had to take less care of residue.
  std::vector<std::size_t> stains;
  std::int64_t work = 0;
};

struct Allowance {
  /// The assay's bound, within which nothing needs to hurry.
  int least_frames = 0;
  int most_frames = 0;
  /// Whether a way may be dirty if there is no other.
  bool may_soil = true;
  /// Hears the attempt's work before each mix, and returns true to end it.
  std::function<bool(std::int64_t)> is_over;
};

Attempt plan_run(const Assay& assay, const Strategy& strategy, const Allowance& allowance);

}  // namespace netlist::boards
