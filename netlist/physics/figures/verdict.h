// The one verdict that the terminal and the report lead with.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"
#include "netlist/simulate.h"

namespace netlist {

struct PlainAnswer {
  enum class Tone : std::uint8_t { plain, good, bad };
  Tone tone = Tone::plain;
  /// A few words, and then the sentences behind them.
  std::string headline;
  std::string detail;
};

/// It is good only if the targets hold both under uneven splits and in the simulated run, and the
/// technology is one that the model can speak of.
PlainAnswer verdict_on(const Netlist& chip, const Margins& margins);

/// What the targets collected in a run, and whether droplets went astray.
std::string run_text(const Netlist& chip, const Simulation& run);

/// How far the chip's own run rests on the model, in a sentence for each doubt.
std::vector<std::string> model_sentences(const Netlist& chip, const SimulatedRuns& runs);

/// A simulated error as "2.4%", or with its sign. One under a ten-thousandth is "0%".
std::string error_text(double fraction, bool with_sign = false);

}  // namespace netlist
