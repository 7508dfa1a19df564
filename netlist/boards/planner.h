// One attempt at a run: list scheduling, with each mix routed in space and time as it is scheduled.
#pragma once

#include <cstdint>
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
  std::int64_t work = 0;
};

/// `least_frames` is the assay's bound, within which nothing needs to hurry.
Attempt plan_run(const Assay& assay, const Strategy& strategy, int least_frames, int most_frames);

}  // namespace netlist::boards
