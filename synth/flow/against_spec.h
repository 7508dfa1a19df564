// Holds a chip to a spec: all that its netlist cannot vouch for by itself.
#pragma once

#include "netlist/netlist.h"
#include "netlist/verify.h"
#include "synth/spec.h"

namespace synth {

/// Where a chip with sound wiring departs from the spec, and what could not be confirmed. Fluids
/// and targets are matched by name.
netlist::Inspection check_against(const netlist::Netlist& chip, const Spec& spec);

}  // namespace synth
