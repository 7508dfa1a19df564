// How a chip's targets stand to their tolerances when droplets split unevenly.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/margins/range.h"
#include "netlist/netlist.h"

namespace netlist {

using mixgraph::Margin;

/// What one value of a target may be.
struct Spread {
  std::uint32_t target = 0;
  /// In a blend, the fluid whose share this is.
  std::uint32_t fluid = 0;
  /// The target's component that can be furthest from what was asked.
  std::uint32_t reservoir = 0;
  /// Over all of the target's reservoirs. Its culprits are components.
  mixgraph::ValueRange range;
};

struct Margins {
  Rational split_error;
  /// Their tolerances and worst errors are rounded up to six digits, after the verdict.
  std::vector<Margin> targets;
  /// By target, and in a blend by each fluid in it.
  std::vector<Spread> spreads;
  /// The number of chips whose splits were drawn at random.
  std::size_t samples = 0;
  /// The share of them in which every target that has a tolerance holds it.
  std::optional<Rational> share_holding;
};

/// The wiring must be sound.
Margins margins_of(const Netlist& chip, const Rational& split_error);

/// How one value of a target stands to its own tolerance. A target that must be exact fails if the
/// value can move at all.
Margin margin_of(const Netlist& chip, const Spread& spread);

/// For each target of a blend, how the whole of a solvent stands to the tolerance, with what the
/// stocks dissolved in it bring. One source may leave the tolerance while another makes up for it.
std::vector<Margin> solvent_margins(const Netlist& chip, std::size_t solvent,
                                    const Rational& split_error);

/// The targets whose tolerance is stated as 0, and that uneven splits move.
std::vector<std::size_t> inexact_targets(const Netlist& chip, const Margins& margins);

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
  /// From what was asked, as "±1.2%".
  std::string worst;
  std::vector<std::string> culprits;
};

/// In the unit `asked`, if that has a name.
SpreadText spread_text(const Netlist& chip, const Spread& spread, const AskedUnit& asked = {});

/// The cells of a table. What does not apply is empty.
struct MarginText {
  /// As "±1%", or "exact".
  std::string tolerance;
  /// As "±1.25%", "none" or "±12% (loose)".
  std::string worst;
  /// "holds", "can fail" or "not proved".
  std::string verdict;
  /// As "97%".
  std::string share;
};

MarginText margin_text(const Margin& margin);

/// As "a, b and c", or "a, b, c, d, e and 7 more".
std::string names_of(const Netlist& chip, const std::vector<std::size_t>& targets);

/// A few plain sentences on the whole chip. Empty if the split error is 0.
std::string splits_text(const Netlist& chip, const Margins& margins);

}  // namespace netlist
