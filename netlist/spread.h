// Forwards to netlist/margins/margins.h.
#pragma once

#include "netlist/figures.h"
#include "netlist/margins/margins.h"

namespace netlist {

inline std::vector<Spread> spreads(const Netlist& chip, const Rational& split_error) {
  return margins_of(chip, split_error).spreads;
}

}  // namespace netlist
