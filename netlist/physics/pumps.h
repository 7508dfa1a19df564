// Sets the pumps of a routed chip from its solved flows.
#pragma once

#include "netlist/netlist.h"

namespace netlist {

/// Sets each dispenser's `pressure_pa`, and its `release_ms` so that the longest wait at any joint
/// is as short as it can be. Returns that wait in milliseconds, which may still be over the window.
/// The chip must pass `validate`, and its flows must be balanced.
double set_pumps(Netlist& chip);

}  // namespace netlist
