// The placer's stages: blocks, their slots on a grid, the grid's pitch, and layers.
//
// A balanced chip is mostly channel, and every channel upstream of a long link grows with it. So
// the parts are first ordered on a grid for short critical links, and the grid is then spread until
// the chip has room for the lengths that follow.
#pragma once

#include <array>
#include <cstdint>
#include <limits>
#include <optional>
#include <vector>

#include "netlist/model/cells.h"
#include "netlist/model/topology.h"
#include "netlist/netlist.h"

namespace netlist {

/// What takes one slot of the grid: a mixer, or as many wells as fit in its room. Where ports keep
/// further apart than mixers are wide, it is a well, or as many mixers as fit side by side.
struct Blocks {
  static constexpr std::uint32_t none = std::numeric_limits<std::uint32_t>::max();

  /// `chip` has its technology.
  explicit Blocks(const Netlist& chip);

  /// Blocks that are near in this order are near in the graph.
  std::uint32_t count = 0;
  /// For each component, its block, and which of the block's seats it takes.
  std::vector<std::uint32_t> block_of;
  std::vector<std::uint32_t> seat_of;
  /// For each component. A well that must lie at a side is in no block.
  std::vector<std::optional<Side>> side_of;
  std::array<Length, 4> wells_at_side = {};

  /// By kind.
  std::array<LibraryCell, 4> shapes;
  /// A chip with no mixer needs no router, and has tracks of one micrometre.
  Tracks tracks;
  /// The longest side of any well, and how far a stub may reach out of its part's box.
  Length well = 0;
  Length reach = 0;
  /// The least room of a block that is not turned by a quarter, with the tracks by which a router
  /// reaches its ports.
  Point slot;
  /// That of a well along a side, where wells face inward.
  Length side_seat = 0;
  /// The seats across and down in a slot, for wells and for mixers; and the room that no part takes
  /// in the outermost slots.
  Point seats;
  Point mixer_seats = {1, 1};
  Point spare;
};

struct Slots {
  /// Columns and rows. A grid that is transposed has them, and its mixers, the other way round on
  /// the chip.
  Point grid;
  bool is_transposed = false;
  /// For each block, its column and row; and whether a mixer is flipped across (1) and down (2).
  std::vector<Point> of_block = {};
  std::vector<std::uint8_t> flips = {};
};

/// Anneals the blocks on a grid, whose slots are expected to be `pitch` apart, for the least total
/// length once the chip is balanced. The work is bounded, so a large chip keeps much of the blocks'
/// own order.
void assign_slots(const Netlist& chip, const Topology& topology, const Blocks& blocks, Point pitch,
                  Slots& slots);

/// Sets the chip's size, boxes, ports, stubs, balanced lengths and release times. If no grid fits
/// the technology's limits, the chip is as it would be with none, so its size is accepted when it
/// is given as the limit.
void plan_floor(Netlist& chip);

/// Puts the links that must cross others on layer 1.
///
/// A spanning forest of the shortest links is drawn as the ports lie. Every other link is then a
/// chord of the forest's one face, and chords are added, shortest first, while none cross. On a
/// small chip, each link that is left gets a planarity test of its own, in quadratic time overall.
void assign_layers(Netlist& chip);

}  // namespace netlist
