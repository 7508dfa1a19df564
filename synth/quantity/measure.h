// The lengths, times and other measures of a technology, whose units may be left out.
#pragma once

#include <cstdint>
#include <string_view>

#include "synth/quantity/numeral.h"

namespace synth {

/// Each names the unit of a bare number, and of the result.
enum class Dimension : std::uint8_t {
  length_um,
  time_ms,
  volume_nl,
  speed_um_per_ms,
  viscosity_mpa_s
};

/// `what` is the value's key.
Rational read_measure(const Node& node, std::string_view what, Dimension dimension,
                      Diagnostics& diagnostics);

}  // namespace synth
