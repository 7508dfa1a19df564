// What the report opens with: whether the targets hold, whether the chip fits, and how long it
// runs.
#pragma once

#include <cstdint>
#include <string>

#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"
#include "netlist/physics/figures/totals.h"

namespace netlist {

struct PlainAnswer {
  enum class Tone : std::uint8_t { plain, good, bad };
  Tone tone = Tone::plain;
  /// A few words, and then the sentences behind them.
  std::string headline;
  std::string detail;
};

PlainAnswer tolerance_answer(const Netlist& chip, const Margins& margins);
PlainAnswer fit_answer(const Netlist& chip);
PlainAnswer time_answer(const Netlist& chip, const Totals& totals);

/// As "36.2 s", "2 min 16 s" or "1 h 5 min".
std::string duration_text(const Rational& milliseconds);

}  // namespace netlist
