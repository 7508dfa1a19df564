// What the user of a board does: what goes into each reservoir, and where the run halts.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "netlist/checks/replay.h"
#include "netlist/netlist.h"

namespace netlist {

/// A file of OpenDrop's controller repeats its last frame so many more times, in which the user
/// must halt it.
inline constexpr std::size_t pause_frames = 10;

struct ReservoirUse {
  /// That it gives or takes in all.
  int droplets = 0;
  bool takes_targets = false;
  /// Of one that holds a fluid: what to pipette into it at first, and at all stops together.
  std::optional<Rational> load_ul;
  Rational refills_ul;
};

/// A refill if the reservoir holds a fluid. Otherwise it is emptied, into a well if it has one.
struct Chore {
  std::size_t reservoir = 0;
  Rational volume_ul;
  std::optional<Pickup> pickup = std::nullopt;
};

/// A stop, the end of one of the controller's files, or the end of the run.
struct Halt {
  /// The frames of the run that are done.
  std::size_t after = 0;
  /// The same frame's number in the controller's file, if there are such files.
  std::size_t file_frame = 0;
  std::vector<Chore> chores = {};
};

struct Bench {
  std::vector<ReservoirUse> reservoirs;
  std::vector<Halt> halts;
  /// Whether OpenDrop's controller can play the run. It then has a file for each halt.
  bool has_files = false;
};

/// The run has passed its replay.
Bench bench_of(const Board& board, const BoardRun& run, const checks::Replay& replay);

}  // namespace netlist
