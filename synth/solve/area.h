// The graph whose routed chip needs the least area.
#pragma once

#include <optional>
#include <string>

#include "mixgraph/control.h"
#include "mixgraph/outcome.h"
#include "synth/spec.h"

namespace synth {

/// Starts from the spec's `smallest` graph, and needs no more area than that. It proves nothing.
/// Throws `netlist::Unroutable` for a technology that has no routed chips.
mixgraph::Outcome solve_for_area(const Spec& spec, const mixgraph::Outcome& smallest,
                                 const mixgraph::Control& control);

/// A sentence, if one quick search shows that `minimize: area` would save much.
std::optional<std::string> area_advice(const Spec& spec, const mixgraph::Outcome& used,
                                       mixgraph::Control control);

}  // namespace synth
