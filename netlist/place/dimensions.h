// The sizes that follow from a technology.
//
// Along the flow, a mixer's box holds the bar that joins its inlets, a serpentine, and the T that
// splits the droplet. Its ports lie at the corners, far enough apart for a dispenser above each.
#pragma once

#include <algorithm>

#include "netlist/technology.h"

namespace netlist {

struct Dimensions {
  explicit Dimensions(const Technology& t)
      : pitch(t.channel_width + t.channel_spacing),
        clearance(std::max(t.chip_spacing, 2 * t.stub)),
        well(2 * t.port_radius),
        inset((t.channel_width + 1) / 2),
        serpentine_width(t.bend_length + 2 * t.channel_width),
        serpentine_height((2 * t.bends + 1) * t.channel_width + 2 * t.bends * t.bend_spacing),
        port_offset((std::max({serpentine_width - 2 * inset, well + t.chip_spacing,
                               t.port_radius + inset + t.channel_spacing, pitch}) +
                     1) /
                    2),
        mixer_width(2 * (port_offset + inset)),
        mixer_height(3 * pitch - t.channel_width + serpentine_height),
        cell_width(2 * (port_offset + std::max(inset, t.port_radius))) {}

  /// From one channel's centre to its neighbour's.
  Length pitch;
  /// Between two components whose stubs face each other.
  Length clearance;
  /// The side of the box of a dispenser or reservoir.
  Length well;
  /// From a mixer's port to the side of its box.
  Length inset;
  Length serpentine_width;
  Length serpentine_height;
  /// From a mixer's centre line to each port.
  Length port_offset;
  Length mixer_width;
  Length mixer_height;
  /// A mixer with the dispensers and reservoirs that overhang it.
  Length cell_width;
};

}  // namespace netlist
