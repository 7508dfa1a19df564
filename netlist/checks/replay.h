// Follows every droplet of a run on a board from its electrodes alone. It shares nothing with the
// scheduler, not even the lengths of a dispense and a disposal.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "mixgraph/graph.h"
#include "netlist/board.h"
#include "netlist/verify.h"

namespace netlist::checks {

/// A reservoir's four pads, from the array outward, as bits.
enum Pad : std::uint8_t { gate = 1, sides = 2, neck = 4, body = 8 };

struct BoardDroplet {
  Electrode cell;
  /// The dispenser or mixer that it comes from.
  mixgraph::NodeId source = 0;
  /// Its index in `Replay::parents`.
  std::size_t id = 0;
  bool is_double = false;
  /// While it is stretched over three cells, the two at its ends.
  std::optional<std::array<Electrode, 2>> ends = std::nullopt;
  /// Of a double droplet: the moves that count, and where it last came from.
  int moves = 0;
  std::optional<Electrode> came_from = std::nullopt;
};

/// The board at the end of a frame.
struct Snapshot {
  std::vector<BoardDroplet> droplets;
  /// For each reservoir, its pads that are on.
  std::vector<std::uint8_t> pads;
  /// Each reservoir that took a droplet in this frame, with the droplet's id.
  std::vector<std::pair<std::size_t, std::size_t>> taken;
  /// No split, dispense or disposal is unfinished.
  bool is_at_rest = false;
};

/// Where a droplet of a target ends.
struct Ending {
  /// Its node in the graph, and its id.
  mixgraph::NodeId node = 0;
  std::size_t droplet = 0;
  /// The cell on which it is parked, or that of the reservoir from which it is collected.
  Electrode cell;
  std::optional<Pickup> pickup = std::nullopt;
};

struct Replay {
  /// The first rule that is broken. With one, the rest is only as far as the replay got.
  std::optional<Fault> fault;
  /// What was made. Labels are those of the run, and a droplet that ends parked for no target is
  /// waste.
  mixgraph::MixingGraph graph;
  std::vector<Snapshot> frames;
  /// For each droplet that there ever was: the two that merged into it, the one that it is a half
  /// of, or none.
  std::vector<std::vector<std::size_t>> parents;
  std::vector<Ending> endings;
};

/// The board must have no fault. The run may be broken in any way.
Replay replay(const Board& board, const BoardRun& run);

/// Whether a run made the graph of a sound wiring: the same mixers, wired the same way.
Faults compare_graphs(const Wiring& chip, const mixgraph::MixingGraph& made);

}  // namespace netlist::checks
