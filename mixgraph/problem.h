// What is asked for, with no units and no files: fluids, targets, costs and limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/number.h"

namespace mixgraph {

enum class Job : std::uint8_t {
  mix,     ///< Make every droplet of a pool its mean, with no waste.
  dilute,  ///< Make targets from fluid 0, the stock, and fluid 1, the buffer.
  blend,   ///< Make mixtures of several fluids.
  reach,   ///< Make targets from just the given droplets.
};

/// `area` needs a technology and `load` a volume, so no `Problem` has them: only a spec, and its
/// netlist's summary.
enum class Cost : std::uint8_t { components, waste, reactant, mixers, depth, area, load };
std::string_view name_of(Cost cost);

struct Fluid {
  std::string name;
  /// One concentration; or, when the problem is in shares, 1 for this fluid and 0 for the others.
  Mixture value;
  /// The most droplets of it in a cycle. `mix` and `reach` need it.
  std::optional<std::size_t> supply = std::nullopt;
  /// What a droplet adds to `Cost::reactant`. Zero for a buffer, and for concentration 0.
  std::int64_t weight = 1;
  /// In a blend it makes up the volume: its share follows from the others, with no tolerance of its
  /// own.
  bool is_buffer = false;
  /// In a blend, the fluid that this one is dissolved in, and how much of that a unit of this one
  /// brings. That is 1 unless the two were diluted beforehand by different factors.
  std::optional<std::uint32_t> solvent = std::nullopt;
  Rational solvent_brought = 1;
};

/// A share of a target's volume that is made first, as one of `Problem::steps`.
struct Portion {
  std::uint32_t step = 0;
  Rational share;
};

struct Target {
  std::string name;
  Mixture ideal;
  /// A droplet serves if each of its values lies from `low` to `high`.
  Mixture low;
  Mixture high;
  std::size_t droplets = 1;
  /// With `Problem::tightest`: `low` and `high` are the widest that will do, and the search narrows
  /// them.
  bool tightest = false;
  /// If not empty, it must be mixed from droplets that serve these steps, and from the fluids that
  /// `ideal` has beside them. So those fluids join only once the steps are made.
  std::vector<Portion> made_from = {};

  [[nodiscard]] bool is_exact() const { return low == high; }
  [[nodiscard]] bool accepts(const Mixture& droplet) const;
};

struct Limits {
  std::optional<std::size_t> depth;
  std::optional<std::size_t> mixers;
  std::optional<std::size_t> waste;
  /// The graph must be drawable on one layer, each mixer as a joint and a fork with a body
  /// between.
  bool planar = false;
};

/// The most that a device is off by, as fractions from 0 to under 1.
struct DeviceErrors {
  /// A mixer's halves are (1 + e) / 2 and (1 - e) / 2 of the whole.
  Rational split = 0;
  /// A dispenser's droplet is 1 + d of a unit.
  Rational dispense = 0;

  [[nodiscard]] bool any() const { return split > 0 || dispense > 0; }
  bool operator==(const DeviceErrors&) const = default;
};

struct Problem {
  Job job = Job::mix;
  /// True if mixtures are shares of the fluids, and false if they are concentrations.
  bool in_shares = false;
  std::vector<Fluid> fluids;
  std::vector<Target> targets;
  /// Costs in order of priority. Ties go to fewer components, then waste, reactant and depth.
  std::vector<Cost> minimize = {Cost::components};
  Limits limits;
  /// Targets must be served even if each split is off by up to this fraction, which is under 1.
  std::optional<Rational> split_error = std::nullopt;
  /// The same for each dispense.
  std::optional<Rational> dispense_error = std::nullopt;
  /// With either error and a limit on mixers: look for the least tolerance that a graph can hold.
  bool tightest = false;
  /// If set, the search also looks for a graph whose tolerances hold on nearly all such devices.
  std::optional<DeviceErrors> device = std::nullopt;
  /// In a blend, what targets are made from, each after those that it is made from itself. A step
  /// is made as often as it is needed, and is collected only if `targets` has it too.
  std::vector<Target> steps = {};
  /// A graph does not grow past so many components for the sake of `device`.
  std::size_t room_for_device = SIZE_MAX;

  /// The errors that the problem states, at every choice of which each target must hold.
  [[nodiscard]] DeviceErrors demanded() const {
    return {split_error.value_or(0), dispense_error.value_or(0)};
  }
  /// The share of each fluid that a target or a step has beside the steps that it is made from.
  [[nodiscard]] Mixture added_to(const Target& target) const;
  [[nodiscard]] std::size_t target_droplets() const;
  /// The fluid of each droplet that the supplies hold.
  [[nodiscard]] std::vector<std::uint32_t> supplied_droplets() const;
};

/// One value of a mixture of `fluids`. A solvent's counts what the fluids dissolved in it bring.
Rational with_dissolved(const std::vector<Fluid>& fluids, const Mixture& mixture,
                        std::size_t value);

/// The problem with each solvent's value as its total, in the fluids and the targets.
Problem with_solvent_totals(Problem problem);

/// A target that only `value` serves.
Target exact_target(std::string name, const Mixture& value, std::size_t droplets = 1);

/// The problem of mixing `pool`, which must not be empty, to its mean.
Problem mix_problem(const std::vector<Rational>& pool);

/// The mean of the supplied droplets of a problem in concentrations.
Rational pool_mean(const Problem& problem);

}  // namespace mixgraph
