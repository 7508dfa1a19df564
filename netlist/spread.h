// What each target may hold when droplets split unevenly.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "mixgraph/split_error.h"
#include "netlist/figures.h"
#include "netlist/netlist.h"

namespace netlist {

struct Spread {
  std::uint32_t target = 0;
  /// In a blend, the fluid whose share this is.
  std::uint32_t fluid = 0;
  /// The target's component with the widest range.
  std::uint32_t reservoir = 0;
  /// Over all of the target's reservoirs. Its culprits are components.
  mixgraph::SplitRange range;
};

/// By target, and in a blend by each fluid in it. The wiring must be sound.
std::vector<Spread> spreads(const Netlist& chip, const Rational& split_error);

/// A spread in the units of a `Reading`. Its bounds are rounded outward to six digits.
struct SpreadText {
  std::string fluid;
  std::string unit;
  std::string nominal;
  std::string low;
  std::string high;
  std::string sampled_low;
  std::string sampled_high;
  std::string deviation;
  /// As "±1.2%".
  std::string worst;
  std::vector<std::string> culprits;
};

SpreadText spread_text(const Netlist& chip, const Spread& spread);

}  // namespace netlist
