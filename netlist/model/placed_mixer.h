// The inside of a mixer that is not routed, of which a netlist has only the box and the ports.
#pragma once

#include <array>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// Along the flow: a bar that joins the inlets, a serpentine, and a T that splits the droplet. They
/// have the technology's sizes if the box holds them, and are drawn tighter if it does not.
struct PlacedMixer {
  PlacedMixer(const Footprint& mixer, const Technology& technology);

  /// With square corners.
  [[nodiscard]] MixerPaths paths() const;

  /// One step along the flow: right, down, left or up.
  Point heading;
  Length width = 0;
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

}  // namespace netlist
