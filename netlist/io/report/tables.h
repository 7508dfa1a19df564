// The report's tables. Each writes its section, or nothing if the chip has none.
#pragma once

#include "netlist/core/text/printer.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/io/report/html.h"
#include "netlist/netlist.h"
#include "netlist/physics/figures/margins.h"
#include "netlist/physics/figures/totals.h"

namespace netlist {

/// A recipe for at least `needed_ul` of a fluid that is diluted by hand first. Empty for any other.
std::string predilution_text(const Netlist& chip, const Fluid& fluid, const Rational& needed_ul);
Html strength_of(const Netlist& chip, const Fluid& fluid);

// To work from at the bench.
void write_collecting(const Netlist& chip, const Palette& palette, const Margins& margins,
                      Printer& out);
void write_fluids(const Netlist& chip, const Totals& totals, Printer& out);
void write_inlets(const Netlist& chip, const Palette& palette, const Totals& totals, Printer& out);
void write_ports(const Netlist& chip, Printer& out);

// To see that the spec meant what its author did.
void write_readings(const Netlist& chip, Printer& out);

// To judge how far the chip may stray.
void write_simulated_run(const Netlist& chip, Printer& out);
void write_spreads(const Netlist& chip, const Margins& margins, Printer& out);
void write_fragility(const Netlist& chip, Printer& out);

}  // namespace netlist
