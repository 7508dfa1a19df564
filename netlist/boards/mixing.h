// Plans one mix among all that is planned already: the ways of its two droplets, their merge, the
// moves and the split. It takes the earliest merge that it finds.
//
// The split is chosen first, near to whatever its halves must meet next. The merge and the two ways
// are then traced back from it, so a droplet travels while it mixes and a chain loses no frame.
#pragma once

#include <optional>

#include "netlist/boards/fleet.h"

namespace netlist::boards {

/// Returns the frame of the merge, from `earliest` to `latest`. If there is none, the fleet is as
/// it was.
std::optional<int> plan_mix(const Assay& assay, const Strategy& strategy, const Assay::Mix& mix,
                            int earliest, int latest, Fleet& fleet, mixgraph::Random& random);

}  // namespace netlist::boards
