// A flow's own cells: what makes one unfit, and the eight ways to lay one down.
#pragma once

#include <array>
#include <optional>
#include <string>

#include "netlist/netlist.h"

namespace netlist {

/// As GDSII has it: first mirrored top to bottom, and then turned anticlockwise.
struct Orientation {
  int quarter_turns = 0;
  bool mirrored = false;
};

inline constexpr std::array<Orientation, 8> all_orientations = {
    {{0, false}, {2, false}, {1, false}, {3, false}, {0, true}, {2, true}, {1, true}, {3, true}}};

/// The cell's box and ports, with the box's top left at `corner`.
Footprint instance_of(const LibraryCell& cell, Orientation orientation, Point corner = {});
/// Where a point of the cell lies in that instance.
Point point_of(const LibraryCell& cell, Orientation orientation, Point corner, Point point);

/// The first that gives this box and these ports.
std::optional<Orientation> orientation_of(const LibraryCell& cell, const Footprint& part);

/// One step out of the box, from the edge on which a port lies.
Point outward(const Box& box, Point port);

/// The least distance between two of its ports, along whichever axis it is greater.
Length port_gap(const LibraryCell& cell);

struct CellFault {
  /// The key to change, as "ports.in1"; or from the technology's root, as "cells.mixer.resistance".
  std::string key;
  /// The cause, and how to mend it.
  std::string message;
};

/// What is wrong with a cell by itself.
std::optional<CellFault> fault_of(const LibraryCell& cell, Kind kind);
/// A window too short for channels of several widths, as a cell and a routed chip have them.
std::optional<CellFault> fault_of_window(const Timing& timing);
/// What keeps cells that are sound from suiting each other, or a whole technology's channels.
std::optional<CellFault> misfit_of_cells(const Technology& technology);

/// The widths of a placed chip's channels lie within so many micrometres of the one that suits its
/// mixer cell. With fewer, fine channels, whose widths come in coarse steps, would be longer.
inline constexpr Length width_reach = 6;

/// The grid for another tool's router, which counts from the chip's lower left corner. The centres
/// of a placed chip's parts lie on it, and so the ports of our own are in line with a track.
struct Tracks {
  explicit Tracks(const Technology& technology);

  /// The widest channel that is planned, and that with a wall.
  Length widest = 0;
  Length pitch = 0;
  /// A channel that passes a port keeps its wall, and is beyond the stub, from this far off.
  Length access = 0;

  [[nodiscard]] Length round_up(Length length) const {
    return (length + pitch - 1) / pitch * pitch;
  }
  [[nodiscard]] Length nearest(Length at) const { return (at + pitch / 2) / pitch * pitch; }
};

/// The widest that a channel between two of a technology's mixers may be.
Length widest_link(const Technology& technology);

}  // namespace netlist
