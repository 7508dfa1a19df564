// Targets that are each within their tolerance, and yet do not differ as they were asked to.
#pragma once

#include <optional>
#include <string>

#include "netlist/netlist.h"

namespace netlist {

/// A notice, if different targets get the same liquid or some come out in reverse order.
std::optional<std::string> lookalike_notice(const Netlist& chip);

}  // namespace netlist
