// Every algorithm for a job, side by side.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

struct Contender {
  std::string_view algorithm;
  /// Without its graph. Nothing if the algorithm does not apply.
  std::optional<mixgraph::Outcome> outcome;
  /// Why it does not apply.
  std::string refusal = {};
  /// The greatest relative error of any value that a target asks for, with even splits.
  mixgraph::Rational worst_error = 0;
  std::int64_t milliseconds = 0;
};

/// "auto" comes first, and the spec's own graph, if it has one, last.
std::vector<Contender> compare_algorithms(const Spec& spec, const mixgraph::Control& control);

}  // namespace synth
