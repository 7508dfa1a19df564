// An electrowetting board, and a run on it. docs/boards.md has the rules of motion.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/problem.h"

namespace netlist {

/// Counted from 0 at the array's top left.
struct Electrode {
  int x = 0;
  int y = 0;
  auto operator<=>(const Electrode&) const = default;
};

/// The most electrodes across or down, and the most moves that a mix may take.
inline constexpr int longest_board_side = 64;
inline constexpr int most_mix_moves = 1000;
inline constexpr int most_reservoir_droplets = 1'000'000;
/// The most mixers and targets of a graph that is run on a board.
inline constexpr std::size_t most_board_operations = 2000;

/// Where the droplets of targets end: parked on the array, or in a reservoir that the user empties.
enum class Collect : std::uint8_t { array, reservoir };

struct Board {
  /// "opendrop", or empty for a plain array.
  std::string preset;
  int columns = 0;
  int rows = 0;
  /// The electrode at the edge that each reservoir serves.
  std::vector<Electrode> reservoirs;
  /// These are never on.
  std::vector<Electrode> broken = {};
  /// The fewest moves between a merge and its split. Paik and others (2003) needed about 50 or
  /// more.
  int mix_moves = 48;
  mixgraph::Rational frame_ms = 500;
  /// How many a reservoir gives, or takes, between stops.
  int reservoir_droplets = 6;
  /// From a MicroDrop device: each electrode's id, and the controller's channel that drives it.
  std::map<std::string, int> device = {};
  /// Of a board that was read from its device: the channel of each cell, row by row, and those of
  /// each reservoir, from its gate to its body.
  std::vector<int> cell_channels = {};
  std::vector<std::vector<int>> reservoir_channels = {};
  /// Ren and others (2004) give 5% for dispensing under feedback, and 13% without. A split is taken
  /// to be as uneven as the first.
  mixgraph::DeviceErrors errors = {{1, 20}, {1, 20}};
  /// The share of a unit droplet that stays on a cell. It is an assumption.
  mixgraph::Rational carry_over = {1, 10'000};
  /// A unit droplet, and what fills a reservoir.
  mixgraph::Rational droplet_ul = 2;
  mixgraph::Rational reservoir_ul = 12;
  Collect collect = Collect::array;
  bool operator==(const Board&) const = default;
};

Board opendrop_board();

/// In frames a minute. Nothing if OpenDrop's controller cannot be set to the board's `frame_ms`.
std::optional<int> controller_rate(const Board& board);

/// What is wrong with a board, and under which of a spec's keys.
struct BoardFault {
  std::string key;
  std::string message;
};

/// Nothing for a board that can be run on.
std::optional<BoardFault> fault_of(const Board& board);

/// The user pipettes what a reservoir has taken into one well.
struct Pickup {
  std::size_t reservoir = 0;
  /// Its index in `Wiring::targets`, and its replicate from 1.
  std::uint32_t target = 0;
  std::size_t replicate = 1;
  bool operator==(const Pickup&) const = default;
};

/// The lists hold reservoirs, by index.
struct Frame {
  std::vector<Electrode> on;
  /// Those that start to give or to take a droplet in this frame.
  std::vector<std::size_t> dispense = {};
  std::vector<std::size_t> dispose = {};
  /// Those that the user serves after it.
  std::vector<std::size_t> refill = {};
  std::vector<std::size_t> empty = {};
  std::vector<Pickup> collect = {};

  [[nodiscard]] bool is_stop() const {
    return !refill.empty() || !empty.empty() || !collect.empty();
  }
  bool operator==(const Frame&) const = default;
};

struct ParkedTarget {
  /// Its index in `Wiring::targets`.
  std::uint32_t target = 0;
  Electrode cell;
  bool operator==(const ParkedTarget&) const = default;
};

/// One cycle of a netlist, frame by frame.
struct BoardRun {
  /// For each reservoir, its index in `Wiring::fluids`. One that holds none may take waste,
  /// or else targets.
  std::vector<std::optional<std::uint32_t>> holds;
  /// For each droplet of a target that is parked, where it ends.
  std::vector<ParkedTarget> targets;
  std::vector<Frame> frames;
  /// No run of this graph on this board has fewer frames.
  int lower_bound = 0;
  /// By how much the planner missed its aim for residue, on a scale of its own. Zero if it did not.
  int dirt = 0;

  [[nodiscard]] std::size_t stops() const;
  /// Without its stops.
  [[nodiscard]] mixgraph::Rational playing_ms(const Board& board) const {
    return board.frame_ms * frames.size();
  }
  bool operator==(const BoardRun&) const = default;
};

}  // namespace netlist
