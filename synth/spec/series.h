// The points of a series.
#pragma once

#include <vector>

#include "synth/spec/scale.h"

namespace synth {

/// `node` is the value of a `series` key. Points that are not rational are rounded to 12 digits.
std::vector<Rational> read_series(const Node& node, const Scale& scale, Diagnostics& diagnostics);

/// The one value of a concentration, or the points of `{series: ...}`.
std::vector<Rational> read_points(const Node& node, const Scale& scale, Diagnostics& diagnostics);

}  // namespace synth
