// The centre line of a piece, with its corners rounded.
#pragma once

#include <cstddef>
#include <vector>

#include "netlist/model/plane.h"
#include "netlist/netlist.h"

namespace netlist {

/// A place on a centre line, and the way that the line runs there.
struct Station {
  Vec at;
  /// Of length 1.
  Vec heading;
};

/// The arc that takes a corner's place.
struct Bend {
  Station start;
  Station end;
  /// Clockwise, in radians.
  double angle = 0;
};

/// Here and below, no segment of the piece may have zero length.
Station start_of(const Piece& piece);
Station end_of(const Piece& piece);

/// The bends of a piece in order, which straight lines join to each other and to its ends.
std::vector<Bend> bends_of(const Piece& piece);

/// How many chords follow an arc to within `tolerance`.
std::size_t chords_for(double radius, double angle, double tolerance);

/// The line from end to end, in chords by which even the channel's outer wall is within
/// `tolerance`.
std::vector<Station> stations_of(const Piece& piece, double tolerance);

/// The least rectangle that holds the channel of a path, taken with round ends.
Rect bounds_of(const Path& path);

}  // namespace netlist
