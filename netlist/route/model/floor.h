// The chip's own frame: its edge, its keep-outs, the places that a port may have, and the routing
// grid on it.
#pragma once

#include <functional>

#include "netlist/route/model/tiles.h"

namespace netlist::routing {

/// Whether it has rules on where things lie on the chip, so that a layout cannot be moved or
/// turned.
bool needs_floor(const Technology& technology);

/// Whether so many cells across and down fit the chip. If it is not set, any do.
using SizeLimit = std::function<bool(int, int)>;

/// A frame of about so many cells, with its corner at (0, 0). If none that large fits, the largest.
Block frame_of(double cells, const SizeLimit& fits);

class Floor {
 public:
  /// The technology must have its defaults.
  Floor(const Technology& process, const Tiles& tiles, Point size);
  /// The least that has so many open cells across and down, with its ports as far from the edge as
  /// they must be.
  Floor(const Technology& process, const Tiles& tiles, GridCell cells);

  /// The centre of a cell, on the chip; and the cell that has a point.
  [[nodiscard]] Point centre(GridCell cell) const {
    return frame.origin + Point{cell.x, cell.y} * tiles_.pitch;
  }
  [[nodiscard]] GridCell cell_at(Point point) const;
  /// A point of the chip, in cells.
  [[nodiscard]] Vec in_cells(Point point) const {
    return (vec_of(point) - vec_of(frame.origin)) * (1 / static_cast<double>(tiles_.pitch));
  }
  /// In cells: the shortest way by which a disc leaves the keep-outs, and a round chip's rim.
  [[nodiscard]] Vec way_clear(Vec centre, double radius) const;
  /// Whether a channel may pass it. The grid's outermost cells are never open.
  [[nodiscard]] bool is_open(GridCell cell) const;

  /// Why no port can have this centre, as "is off the grid"; or nothing if one can.
  [[nodiscard]] std::string_view objection_to(Point port) const;
  /// The same, for its distance from the edge alone.
  [[nodiscard]] std::string_view edge_objection_to(Point port) const;
  /// A port is at a side if its centre is within this of that edge.
  [[nodiscard]] Length side_strip() const;
  [[nodiscard]] bool is_at(Side side, Point port) const;

  const Technology& technology;
  Layout::Frame frame;
  int columns = 0;
  int rows = 0;

 private:
  [[nodiscard]] double to_edge(Point point) const;

  const Tiles& tiles_;
  Length rim_;
  bool is_round_;
};

}  // namespace netlist::routing
