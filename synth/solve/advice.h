// What to change in a spec that gets no graph, or one that fails. All advice has been tried.
#pragma once

#include <functional>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// Where the stated errors leave no graph: adds a tolerance to the reason, if the spec that is read
/// with it gets a graph at this effort.
void advise_tolerance(mixgraph::Outcome& outcome, const Spec& spec,
                      const mixgraph::Control& control);

struct HoldingTest {
  /// The spec's device.
  mixgraph::DeviceErrors errors;
  /// What else a changed spec must pass once it has a likely graph, such as a run on its board.
  std::function<bool(const Spec&)> also = {};
  /// No narrower tolerance is tried.
  mixgraph::Rational least_tolerance = 0;
};

/// For a spec whose `graph` was searched for, and fails: the `SpecOverrides::least_tolerance` with
/// which it holds, and whether it does with `SpecOverrides::predilute`. It takes a few searches.
netlist::Remedies advise_holding(const Spec& spec, const mixgraph::MixingGraph& graph,
                                 const HoldingTest& test, const mixgraph::Control& control);

}  // namespace synth
