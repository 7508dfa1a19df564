// Stocks that are dissolved in another stock, as a drug is in DMSO.
//
// A target states all of the solvent that it has. The problem counts what is dispensed, so the
// solvent's own share is that total less the shares of the stocks that are dissolved in it.
#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "mixgraph/problem.h"

namespace synth {

struct Solvent {
  std::size_t fluid = 0;
  /// The fluids that are dissolved in it.
  std::vector<std::size_t> solutes;

  /// The share of the volume that its solutes bring.
  [[nodiscard]] mixgraph::Rational brought(const mixgraph::Mixture& shares) const;

  /// Turns the solvent's range in `target` from that of the total into that of its own share. The
  /// ranges are narrowed until any choice within them keeps the total in its range. False if the
  /// solutes alone bring too much.
  bool share_out(mixgraph::Target& target) const;
};

}  // namespace synth
