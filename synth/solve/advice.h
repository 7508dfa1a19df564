// The tolerance to advise where uneven splits leave no graph.
#pragma once

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// Adds a tolerance to the reason, if the spec that is read with it gets a graph at this effort.
void advise_tolerance(mixgraph::Outcome& outcome, const Spec& spec,
                      const mixgraph::Control& control);

}  // namespace synth
