// The routing grid of a technology, and the tile of cells that each part takes on it.
//
// Two links in neighbouring cells have just a wall between them, and a tile keeps that wall to
// whatever passes outside it. So a layout in which nothing overlaps meets every rule on walls.
//
//     0 J 1        A mixer: its joint J between the pins 0 and 1, the body's block, and the
//       # # #      fork F between the pins 2 and 3. The block's first cell is the origin.
//       # # #      The body runs down, up and down again.
//         2 F 3
//
// A flow's own cell lies in the block in place of the body, with a lead from each pin to a port.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/model/plane.h"
#include "netlist/model/widths.h"
#include "netlist/route/model/layout.h"

namespace netlist::routing {

/// A mixer's serpentine. Lengths are micrometres.
struct Body {
  int columns = 0;
  int rows = 0;
  /// An odd number.
  int runs = 0;
  /// From the centres of the block's outer cells to its centre line, since it is wider than a link.
  Length inset = 0;
  Length run_length = 0;
  /// Of its half turns.
  Length radius = 0;
  Trimmer trimmer;
  double drop = 0;
};

/// A mixer that is a flow's own cell. Points are micrometres from the centre of the block's first
/// cell.
///
/// The channel of an outer pin, 0 or 3, turns into the block at the junction, and that of an inner
/// pin at the pin itself. Whether that is a bend depends on the route, so an inner lead has a half
/// turn that slides in and out, as a trombone does.
struct CellTile {
  struct Lead {
    /// Which port of the cell it serves.
    std::uint32_t port = 0;
    /// From the block's border to the port.
    std::vector<Point> points = {};
    /// The way in which an inner lead's third and fourth points slide to lengthen it.
    Length slide = 0;
    /// What it adds to the drop of a route that is counted from the junction.
    double drop = 0;
  };

  Box box;
  /// For each pin.
  std::array<Lead, 4> leads;
  Length radius = 0;
};

/// What decides a route's length.
struct RouteTally {
  std::int64_t steps = 0;
  std::int64_t bends = 0;
  int vias = 0;
};

struct Tiles {
  Widths widths;
  /// The side of a cell. It is even.
  Length pitch = 0;
  /// Of a channel's bends.
  Length radius = 0;
  /// The most by which anything is drawn past the centre of its outermost cell.
  Length overhang = 0;
  /// Of a cell: its block, its drop, and the trimmer at each of its outlets.
  Body body;
  std::optional<CellTile> cell;

  /// A port's tile reaches so many cells to each side of its channel, and is so many long.
  int port_reach = 0;
  int port_length = 0;
  /// Half the side of a square that holds any port, or any cell that takes a port's place.
  Length port_radius = 0;
  /// The radius of a disc that does, which is how ports off the grid are kept apart.
  Length port_disc = 0;
  /// From that square's centre to where a feed starts, and to where an outlet ends.
  Length inlet_rim = 0;
  Length outlet_rim = 0;
  /// True if a port may be a cell, which its channel must meet square to its edge.
  bool has_square_ports = false;
  Length port_pitch = 0;
  /// No cell of another net reaches nearer than this to a port's centre.
  Length port_halo = 0;
  /// A via's tile reaches so many cells around it.
  int via_reach = 0;
  Trimmer via_trimmer;
  /// Drops: of a via with its trimmers, and the least from a fork.
  double via_drop = 0;
  double ballast = 0;

  [[nodiscard]] GridCell junction(int pin) const {
    return pin < 2 ? GridCell{0, -1} : GridCell{body.columns - 1, body.rows};
  }
  [[nodiscard]] GridCell pin(int pin) const {
    return {junction(pin).x + (pin % 2 == 0 ? -1 : 1), junction(pin).y};
  }
  [[nodiscard]] Block body_block(const Pose& pose) const {
    return block_between(pose.origin, pose.at({body.columns - 1, body.rows - 1}));
  }
  /// The joint or the fork that has this pin, with both its pins.
  [[nodiscard]] Block junction_block(const Pose& pose, int of_pin) const {
    return block_between(pose.at(pin(of_pin)), pose.at(pin(of_pin ^ 1)));
  }
  /// Of a port whose channel comes from `before` into `mouth`.
  [[nodiscard]] Block port_block(GridCell before, GridCell mouth) const;
  [[nodiscard]] Block via_block(GridCell via) const {
    return block_between(via, via).grown(via_reach);
  }

  /// Of a tile, in micrometres from the centre of cell (0, 0).
  [[nodiscard]] Point centre(const Block& block) const {
    return {(block.left + block.right) * pitch / 2, (block.top + block.bottom) * pitch / 2};
  }
  /// The most that is drawn in so many cells across and down.
  [[nodiscard]] Point drawn_size(int across, int down) const {
    return {(across - 1) * pitch + 2 * overhang, (down - 1) * pitch + 2 * overhang};
  }
  /// With its junctions and pins.
  [[nodiscard]] int mixer_cells() const { return body.columns * body.rows + 6; }
  /// The port pitch, in whole cells.
  [[nodiscard]] int port_spacing() const {
    return static_cast<int>((port_pitch + pitch - 1) / pitch);
  }
  /// The cells that a port keeps from other ports, or else its tile's.
  [[nodiscard]] double port_cells() const;

  /// The corners after `last`, which a route reaches in the way of `heading`, to the point that is
  /// `rim` from a port at `port`.
  [[nodiscard]] std::vector<Point> tail_corners(Point heading, Point last, Point port,
                                                Length rim) const;
  /// From the centre of cell `last`, which a route enters from `before`, to the rim of a port at
  /// `port`.
  [[nodiscard]] double tail(GridCell before, GridCell last, Point port) const;
  /// What the arc of a bend saves over its corner.
  [[nodiscard]] double bend_saving() const;
  /// In cells.
  [[nodiscard]] Delays delays() const;
  /// The least that a meander adds: one turn, a cell deep.
  [[nodiscard]] double least_meander() const { return 2.0 * pitch - 4 * bend_saving(); }
  /// Of a link or an outlet, from its fork to its joint or port. One whose port is off the grid has
  /// its own `tail`.
  [[nodiscard]] double drop(Role role, Pins pins, const RouteTally& tally,
                            std::optional<double> own_tail = std::nullopt) const;
};

/// What an arc of this radius saves over the corner between two headings.
double corner_saving(Length radius, Vec in, Vec out);

/// Gives `tiles`, which has its grid, the smallest block that holds the cell and its leads. False
/// if no trimmer fits. Throws `Unroutable` if the ports lie so that leads would cross.
bool fit_cell(const LibraryCell& cell, const Technology& technology, Tiles& tiles);

/// On a small chip a fine grid would only be slower, since ports decide its area. Past so many
/// mixers, meanders do.
inline constexpr std::size_t most_coarse_mixers = 64;

/// Chooses the widths and the body that give a typical mixer the least area. Throws `Unroutable`.
Tiles tiles_for(const Technology& technology, std::size_t mixers = 0);

}  // namespace netlist::routing
