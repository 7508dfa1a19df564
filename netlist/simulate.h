// Runs droplets through a chip. docs/simulation.md has the model, and what it leaves out.
#pragma once

#include <atomic>
#include <cstdint>
#include <optional>
#include <string_view>
#include <vector>

#include "netlist/netlist.h"

namespace netlist {

/// How a droplet adds to the resistance of the channel that holds it.
enum class DragLaw : std::uint8_t {
  volume,  ///< It adds `drag` times its own length.
  ends,    ///< Only its two caps resist, whatever its volume.
};

/// "volume" or "ends".
std::string_view name_of(DragLaw law);

/// The field's usual model has a droplet add from 2 to 5 of its own lengths.
inline constexpr double usual_drag = 3;
inline constexpr double most_drag = 1000;
inline constexpr double most_scatter = 0.15;
/// At the default period, this many cycles are over a month.
inline constexpr std::int64_t most_simulated_cycles = 10'000'000;

struct SimulateOptions {
  /// The chip's own, unless they are set.
  std::optional<std::int64_t> cycles = std::nullopt;
  std::optional<double> period_ms = std::nullopt;
  double drag = usual_drag;
  DragLaw law = DragLaw::volume;
  /// The standard deviation of each duct's resistance, as a fraction, and which such chip it is.
  double scatter = 0;
  std::uint64_t seed = 1;
  /// Once this is true the run ends, and its figures are those of the part that ran.
  const std::atomic<bool>* stop = nullptr;
};

/// What a well, which is one replicate of a target, gets over a run. Errors are fractions of what
/// was asked, and in a blend those of the fluid that is furthest off.
struct Collected {
  double volume_ul = 0;
  /// Of all droplets pooled, and of the worst one. Both are -1 if none came.
  double error = 0;
  double worst_droplet = 0;
  /// The pool is within the target's tolerance. Nothing where that is 0 or not known.
  std::optional<bool> holds;
  /// For each value of a mixture: the pool's, a solvent as its total; and whether that is out of
  /// tolerance.
  std::vector<double> values = {};
  std::vector<bool> is_out = {};
};

struct Simulation {
  /// With its cycles and period set.
  SimulateOptions options;
  /// By target, and then by replicate.
  std::vector<Collected> wells;
  /// For each target, its volume in all and the figures of its worst well.
  std::vector<Collected> targets;
  /// False if a well does not hold, and nothing if none has a tolerance.
  std::optional<bool> holds;
  /// The most by which a half exceeded its share, as a fraction of that.
  double worst_split = 0;
  double longest_wait_ms = 0;
  /// Pairs of droplets that merged although they came from the same side.
  std::int64_t mispairings = 0;
  /// Droplets that never reached a well.
  std::int64_t stranded = 0;
  /// The most that any pump had to give; and for each component that is a dispenser, its own.
  double pressure_pa = 0;
  std::vector<double> peak_pressures_pa;
  double total_ms = 0;

  /// The largest size of any well's pooled error.
  [[nodiscard]] double worst_error() const;
  [[nodiscard]] bool is_astray() const { return mispairings > 0 || stranded > 0; }
  [[nodiscard]] bool works() const { return holds != false && !is_astray(); }
};

/// Time grows with the cycles, and with the square of the chip's size. Throws
/// `std::invalid_argument` if the chip has no channels or is not well formed, or an option is out
/// of range.
Simulation simulate(const Netlist& chip, const SimulateOptions& options = {});

/// A chip's own run, and how far its result rests on the model. Each run is cut to a budget of
/// work, and then has fewer cycles than the chip.
struct SimulatedRuns {
  /// At the usual drag, by the law `volume`.
  Simulation own;
  /// The same by the law `ends`.
  Simulation by_ends;
  /// Of chips whose resistances scatter, from the least worst error to the greatest. A large chip
  /// has none.
  std::vector<Simulation> scattered;
  /// The first of the chip's period and its doublings at which the run works by both laws.
  /// Nothing if none that was tried does.
  std::optional<double> holding_period_ms;
  double longest_period_tried_ms = 0;
  /// For each component that is a dispenser, what its pump must give with droplets in the chip.
  std::vector<double> full_pressures_pa;

  [[nodiscard]] bool work() const { return own.works() && by_ends.works(); }
};

/// What a chip gets before it is written, unless it is placed and large. It takes a few seconds at
/// most, and throws as `simulate` does.
SimulatedRuns simulate_runs(const Netlist& chip);

}  // namespace netlist
