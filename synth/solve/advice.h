// What to change in a spec that gets no graph, or one that fails. All advice has been tried.
#pragma once

#include <functional>
#include <optional>
#include <string_view>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// Where the stated errors leave no graph: adds a tolerance to the reason, if the spec that is read
/// with it gets a graph at this effort.
void advise_tolerance(mixgraph::Outcome& outcome, const Spec& spec,
                      const mixgraph::Control& control);

struct HoldingAdvice {
  /// With this as its `SpecOverrides::least_tolerance`, the spec holds. Nothing if none under 100%
  /// was found.
  std::optional<mixgraph::Rational> tolerance;
  /// It holds as it is if each stock that does not say otherwise has `predilute: true`.
  bool predilution = false;
};

struct HoldingTest {
  /// The spec's device, even if the spec is ideal.
  mixgraph::DeviceErrors errors;
  std::string_view algorithm = "auto";
  /// What else a changed spec must pass once it has a likely graph, such as a run on its board.
  std::function<bool(const Spec&)> also = {};
  /// No narrower tolerance is tried.
  mixgraph::Rational least_tolerance = 0;
};

/// For a spec whose `graph` fails. It takes a few searches, and for the default search quick ones.
HoldingAdvice advise_holding(const Spec& spec, const mixgraph::MixingGraph& graph,
                             const HoldingTest& test, const mixgraph::Control& control);

}  // namespace synth
