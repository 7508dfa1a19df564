// The figures that a netlist's `summary` and the answer of a command have in common.
#pragma once

#include "netlist/core/text/json.h"
#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"

namespace netlist {

/// Writes the summary's members into the object that `out` has open. The chip must pass `validate`.
void write_summary(const Netlist& chip, JsonWriter& out);

/// The same for a caller that has the chip's margins, at its technology's split error.
void write_summary(const Netlist& chip, const Margins& margins, JsonWriter& out);

/// Just those members that change when a router moves parts, or changes channels or release times.
void write_layout_figures(const Netlist& chip, JsonWriter& out);

}  // namespace netlist
