// What is asked for, with no units and no files: fluids, targets, costs and limits.
#pragma once

#include <cstddef>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/number.h"

namespace mixgraph {

enum class Job : std::uint8_t {
  mix,     ///< Make every droplet of a pool its mean, with no waste.
  dilute,  ///< Make targets from fluid 0, the stock, and fluid 1, the buffer.
  blend,   ///< Make mixtures of several fluids.
  reach,   ///< Make targets from just the given droplets.
};

/// `area` needs a technology, so no `Problem` has it: only a spec, and its netlist's summary.
enum class Cost : std::uint8_t { components, waste, reactant, mixers, depth, area };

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
  /// With `split_error` and a limit on mixers: look for the least tolerance that a graph can hold.
  bool tightest = false;

  [[nodiscard]] std::size_t target_droplets() const;
  /// The fluid of each droplet that the supplies hold.
  [[nodiscard]] std::vector<std::uint32_t> supplied_droplets() const;
};

/// A target that only `value` serves.
Target exact_target(std::string name, const Mixture& value, std::size_t droplets = 1);

/// The problem of mixing `pool`, which must not be empty, to its mean.
Problem mix_problem(const std::vector<Rational>& pool);

/// The problem of making one droplet of each of `shares` from a stock of 1 and a buffer of 0,
/// each to within `tolerance` times its value.
Problem dilute_problem(const std::vector<Rational>& shares, const Rational& tolerance = 0);

/// The mean of the supplied droplets of a problem in concentrations.
Rational pool_mean(const Problem& problem);

}  // namespace mixgraph
