// A chip's shapes, placed or routed. Every picture and mask is drawn from these.
#pragma once

#include <array>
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

/// Along the flow: a bar that joins the inlets, a serpentine, and a T that splits the droplet. On a
/// balanced chip the serpentine has the width and length that give the mixer its time and its
/// resistance, and on an older one the technology's sizes. It is drawn tighter in too small a box.
struct PlacedMixer {
  PlacedMixer(const Netlist& chip, const Component& part);

  /// With square corners.
  [[nodiscard]] MixerPaths paths() const;

  /// One step along the flow: right, down, left or up.
  Point heading;
  Length width = 0;
  Length arm_width = 0;
  Length bends = 0;
  Length bend_length = 0;
  Length bend_spacing = 0;

  // On the centre line, in the order of the flow.
  Point joint;
  Point serpentine_in;
  Point serpentine_out;
  Point splitter_in;
  Point fork;

  /// From the fork to the tip of each of the T's arms.
  Length reach = 0;
  /// For each port, its centre line in the order of the flow: from an inlet to the joint, and from
  /// the fork over a tip to an outlet.
  std::array<std::vector<Point>, 4> arms;
  /// For each outlet.
  std::array<Point, 2> tips;
};

/// The box and ports of our own part of a kind, or else the technology's cell.
LibraryCell shape_of(const Technology& technology, Kind kind);

/// The edge of the chip.
struct Outline {
  Vec size;
  /// A wafer is the disc in that square.
  bool is_round = false;
  /// The width of the border that no channel enters.
  double rim = 0;
};

Outline outline_of(const Netlist& chip);

/// A mixer's own paths on a routed chip, and those of a `PlacedMixer` otherwise. A cell has
/// none.
MixerPaths paths_of(const Netlist& chip, const Component& mixer);

inline bool is_cell(const Netlist& chip, const Component& part) {
  return chip.technology().cell(part.kind).has_value();
}

/// The disc that is punched for a dispenser, a reservoir or a waste.
Disc well_of(const Footprint& part);

/// The same, or the least disc that holds a cell.
Disc disc_around(const Netlist& chip, const Component& part);

/// The way of a routed channel's droplet: from a well's centre or a mixer's fork, to a well's
/// centre or a mixer's joint. At a cell it ends on the port.
Path whole_path(const Netlist& chip, const Channel& channel);

/// All that a placed chip has of a channel.
std::vector<Piece> stubs_of(const Track& track);

/// The pads at which a path changes layer.
std::vector<Disc> vias_of(const Path& path, const Technology& technology);

/// Every channel's whole path, and every mixer's body, of a routed chip.
std::vector<Path> all_paths(const Netlist& chip);

/// How far a chord may lie from its arc: a micrometre, or less where channels are narrow.
double chord_tolerance(const Technology& technology);

}  // namespace netlist
