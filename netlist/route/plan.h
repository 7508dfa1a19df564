// Which starts are tried, with how much room and work.
#pragma once

#include <optional>
#include <vector>

#include "mixgraph/control.h"
#include "netlist/route/start/start.h"

namespace netlist::routing {

/// The best balanced layout that is found, if any. Only links that are `crossing` leave layer 0,
/// unless the graph is tangled, or the ports' places leave no other way. Once stopped, it ends
/// within about a second.
std::optional<Layout> best_layout(const Job& job, const std::vector<bool>& crossing,
                                  const mixgraph::Control& control);

}  // namespace netlist::routing
