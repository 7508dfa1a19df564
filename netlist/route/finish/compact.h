// Balances a first layout and shrinks it, by simulated annealing on the grid.
//
// Meanders grow into the free cells. The frame closes in for as long as they find room, and gives
// way where they do not. Every state is free of overlaps, and the best balanced one is the result.
#pragma once

#include <cstdint>
#include <optional>

#include "mixgraph/control.h"
#include "netlist/route/start/start.h"

namespace netlist::routing {

struct CompactOptions {
  /// In the grid's units, of about ten nanoseconds. After its `work` it mends only the nets in
  /// trouble, since any other edit may change the pressures.
  std::int64_t work = 0;
  std::int64_t mending_work = 0;
  std::uint64_t seed = 0;
  /// Whether an outlet that is hemmed in may pass over other nets to find room.
  bool may_add_vias = false;
};

/// Nothing if no balanced state was met that fits. Once stopped, it gives the best so far.
std::optional<Layout> compact(const Job& job, Start start, const CompactOptions& options,
                              const mixgraph::Control& control);

}  // namespace netlist::routing
