// The points of a series.
#pragma once

#include <vector>

#include "synth/spec/scale.h"

namespace synth {

/// `node` is the value of a `series` key. Points are rounded to 12 digits if they are not
/// rational, or if any would pass the limit on digits.
std::vector<Rational> read_series(const Node& node, const Scale& scale, Diagnostics& diagnostics);

/// The value of a series that shows its unit: `from`, unless that is zero. It may be null.
const Node* telling_end(const Node& series);

/// The one value of a concentration, or the points of `{series: ...}`.
std::vector<Rational> read_points(const Node& node, const Scale& scale, Diagnostics& diagnostics);

}  // namespace synth
