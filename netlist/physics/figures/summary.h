// The figures that a netlist's `summary` and the answer of a command have in common.
#pragma once

#include "netlist/core/text/json.h"
#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"
#include "netlist/simulate.h"

namespace netlist {

/// Writes the summary's members into the object that `out` has open. The chip must pass `validate`.
void write_summary(const Netlist& chip, JsonWriter& out);

/// The same for a caller that has the chip's margins, at its technology's split error.
void write_summary(const Netlist& chip, const Margins& margins, JsonWriter& out);

/// Just those members that change when a router moves parts, or changes channels or release times.
void write_layout_figures(const Netlist& chip, JsonWriter& out);

/// Those that say how a routed chip did with droplets in it. They change with the ones above.
void write_simulated_figures(const Netlist& chip, JsonWriter& out);

/// The members of one simulated run.
void write_simulation(const Netlist& chip, const Simulation& run, JsonWriter& out);

/// A simulated figure, to six digits.
JsonNumber simulated(double value);

/// The member `tables`, if there are any.
void write_tables(const std::vector<TableReading>& tables, JsonWriter& out);

}  // namespace netlist
