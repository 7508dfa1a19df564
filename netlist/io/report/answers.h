// What the report opens with, beside the verdict: whether the chip fits, and how long it runs.
#pragma once

#include <string>

#include "netlist/netlist.h"
#include "netlist/physics/figures/totals.h"
#include "netlist/physics/figures/verdict.h"

namespace netlist {

PlainAnswer fit_answer(const Netlist& chip);
PlainAnswer inlets_answer(const Netlist& chip);
PlainAnswer time_answer(const Netlist& chip, const Totals& totals);

/// Of a run on a board.
PlainAnswer run_answer(const Netlist& chip);

/// As "36.2 s", "2 min 16 s" or "1 h 5 min".
std::string duration_text(const Rational& milliseconds);

}  // namespace netlist
