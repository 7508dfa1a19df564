// Shrinks a first drawing by simulated annealing on the grid.
//
// The mixers are first drawn into a frame, with no meanders. Then meanders are grown, and the frame
// closes in for as long as they find room, and gives way where they do not. Every state is free of
// overlaps and keeps its crossings, and the smallest balanced one is the result.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>

#include "mixgraph/control.h"
#include "netlist/route/tiles.h"

namespace netlist::routing {

struct CompactOptions {
  /// In the board's units, of about ten nanoseconds.
  std::int64_t work = 0;
  std::uint64_t seed = 0;
  /// Whether so many cells across and down fit the chip. If it is not set, any do.
  std::function<bool(int, int)> fits = {};
};

/// `first` is a sketch with no meanders. Nothing if no balanced state was met that fits.
std::optional<Layout> compact(const Network& network, const Tiles& tiles, const Layout& first,
                              const CompactOptions& options, const mixgraph::Control& control);

}  // namespace netlist::routing
