// Lays the mixing graph out as a diagram for people to read, in rows by the flow.
#pragma once

#include <vector>

#include "netlist/netlist.h"

namespace netlist {

struct Diagram {
  /// Of the box of every component.
  static constexpr Length half_width = 42;
  static constexpr Length half_height = 16;

  Point size;
  /// For each component.
  std::vector<Point> centres;
  /// For each channel, where it passes between the boxes of each row that it crosses. Very large
  /// graphs have none, and their channels run behind the boxes.
  std::vector<std::vector<Point>> passes;
};

Diagram make_diagram(const Netlist& chip);

}  // namespace netlist
