// A chip's shapes, placed or routed. Every picture and mask is drawn from these.
#pragma once

#include <vector>

#include "netlist/model/plane.h"
#include "netlist/netlist.h"

namespace netlist {

/// The edge of the chip.
struct Outline {
  Vec size;
  /// A wafer is the disc in that square.
  bool is_round = false;
  /// The width of the border that no channel enters.
  double rim = 0;
};

Outline outline_of(const Netlist& chip);

/// A mixer's own paths on a routed chip, and those of a `PlacedMixer` otherwise.
MixerPaths paths_of(const Netlist& chip, const Component& mixer);

/// The disc that is punched for a dispenser, a reservoir or a waste.
Disc well_of(const Footprint& part);

/// The way of a routed channel's droplet: from a well's centre or a mixer's fork, to a well's
/// centre or a mixer's joint.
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
