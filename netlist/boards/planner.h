// Plans a mix, an attempt at a run, and the best run of many attempts.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/boards/fleet.h"

namespace netlist::boards {

/// Plans one mix. Returns the frame of its merge, from `earliest` to `latest`. If there is none,
/// the fleet is as it was.
std::optional<int> plan_mix(const Assay& assay, const Strategy& strategy, const Assay::Mix& mix,
                            int earliest, int latest, Fleet& fleet, mixgraph::Random& random);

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

/// List scheduling, with each mix routed in space and time as it is scheduled.
Attempt plan_run(const Assay& assay, const Strategy& strategy, const Allowance& allowance);

/// There must be a usable reservoir for each fluid. The effort does not count, so that a saved
/// netlist always gives the same run. Once stopped, it ends with the first run that it has, or
/// with none if it has found none in about half a second more.
std::optional<BoardRun> shortest_run(const Assay& assay, const mixgraph::Control& control,
                                     bool persists);

}  // namespace netlist::boards
