// Turns what a spec writes for a concentration into a number in one unit.
#pragma once

#include <optional>

#include "netlist/netlist.h"
#include "synth/quantity/quantity.h"

namespace synth {

struct Scale {
  /// Of the numbers that come out; nothing if they are bare.
  std::optional<Unit> unit;
  /// The spec's `unit`, which a bare number takes.
  std::optional<Unit> bare = std::nullopt;
  /// In `unit`. With a stock, a value may be a share of it.
  std::optional<Rational> stock = std::nullopt;
  Rational buffer = 0;
  std::optional<Rational> molecular_weight = std::nullopt;

  [[nodiscard]] Rational read(const Node& node, Diagnostics& diagnostics) const;

  /// The unit that `node` is in, if that is not `unit`. `read` must have taken it.
  [[nodiscard]] netlist::AskedUnit asked_unit(const Node& node) const;

 private:
  [[nodiscard]] Rational measured(const Quantity& quantity, const Node& node,
                                  Diagnostics& diagnostics) const;
  [[nodiscard]] Rational share(const Quantity& quantity, const Node& node,
                               Diagnostics& diagnostics) const;
};

}  // namespace synth
