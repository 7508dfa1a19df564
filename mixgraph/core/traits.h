// What kind of problem it is, as far as the searches and the proofs care.
#pragma once

#include "mixgraph/problem.h"

namespace mixgraph {

struct Traits {
  /// There are over two fluids, so that the searches for a stock and a buffer do not apply.
  bool has_many_fluids = false;
  /// A droplet takes more than one number to describe: it holds shares of over two fluids.
  bool has_many_lanes = false;
  /// A target fixes its share of each fluid, as `window_of` needs.
  bool fixes_shares = false;
  /// The inputs are the given droplets, and no others: the jobs `mix` and `reach`.
  bool has_fixed_pool = false;
  /// Some target accepts more than one mixture.
  bool has_tolerance = false;
  /// Some fluid can run out.
  bool has_supply = false;
  /// A limit or a supply may rule a graph out.
  bool is_limited = false;
  /// It has several targets of many fluids, as the wells of a plate are.
  bool is_plate = false;
};

/// Takes a pass over the targets. A `Search` keeps the result.
Traits traits_of(const Problem& problem);

/// False for a blend's buffer, whose share has no tolerance of its own.
inline bool is_judged(const Problem& problem, std::size_t value) {
  return !problem.in_shares || !problem.fluids[value].is_buffer;
}

}  // namespace mixgraph
