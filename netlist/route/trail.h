// A track as it lies on the board.
#pragma once

#include <vector>

#include "netlist/route/board.h"
#include "netlist/route/tiles.h"

namespace netlist::routing {

/// Site by site, from its first junction or port to its last. The step into a via's centre and the
/// step out of it span the via's tile.
using Trail = std::vector<Site>;

/// Of a track that is moved by `shift`.
Trail trail_of(const Track& track, Cell shift, int via_reach, const Board& board);

Tally tally_of(const Trail& trail, const Board& board, int via_reach);

/// True if a via lies between site `i` and the one before it.
inline bool changes_layer(const Trail& trail, std::size_t i, const Board& board) {
  return i > 0 && i < trail.size() && std::abs(trail[i] - trail[i - 1]) == board.plane();
}

/// True if site `i` is the centre of a via, on either layer.
inline bool is_via(const Trail& trail, std::size_t i, const Board& board) {
  return changes_layer(trail, i, board) || changes_layer(trail, i + 1, board);
}

/// True if the trail has a half turn at least two cells deep. Only such a turn can be drawn back by
/// any part of a cell, which makes the length exact.
bool can_be_trimmed(const Trail& trail, const Board& board);

}  // namespace netlist::routing
