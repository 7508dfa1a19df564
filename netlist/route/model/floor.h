// The chip's own frame: its edge, its keep-outs, the places that a port may have, and the routing
// grid on it.
#pragma once

#include "netlist/route/model/tiles.h"

namespace netlist::routing {

class Floor {
 public:
  /// The technology must have its defaults.
  Floor(const Technology& process, const Tiles& tiles, Point size);

  /// The centre of a cell, on the chip; and the cell that has a point.
  [[nodiscard]] Point centre(GridCell cell) const {
    return {frame.origin.x + cell.x * pitch_, frame.origin.y + cell.y * pitch_};
  }
  [[nodiscard]] GridCell cell_at(Point point) const;
  /// Whether a channel may pass it. The grid's outermost cells are never open.
  [[nodiscard]] bool is_open(GridCell cell) const;

  /// Why no port can have this centre, as "is off the grid"; or nothing if one can.
  [[nodiscard]] std::string_view objection_to(Point port) const;
  /// How much further a centre is from a side than a port at that side may be.
  [[nodiscard]] Length beyond(Side side, Point port) const;

  const Technology& technology;
  Layout::Frame frame;
  int columns = 0;
  int rows = 0;

 private:
  [[nodiscard]] double to_edge(Point point) const;

  Length pitch_;
  Length overhang_;
  Length rim_;
  bool is_round_;
};

}  // namespace netlist::routing
