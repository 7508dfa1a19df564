// Holds the router's place until netlist/route.h has its definition. Delete this file then.
#include "netlist/route.h"

namespace netlist {

void require_routable(const Technology& /*technology*/) {}

Netlist route(Netlist /*chip*/, const mixgraph::Control& /*control*/) {  // NOLINT
  throw Unroutable("", "this build has no router");
}

}  // namespace netlist
