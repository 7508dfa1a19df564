// The figures as JSON: a netlist's `summary`, and what a command's answer adds to it. Each function
// writes members into the object that `out` has open.
#pragma once

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"
#include "netlist/simulate.h"
#include "netlist/text/json.h"

namespace netlist {

/// `more_notices` follow the chip's own.
void write_summary(const Netlist& chip, const Figures& figures, JsonWriter& out,
                   const std::vector<std::string>& more_notices = {});

/// Those of the summary that change when a router moves parts, or changes channels or release
/// times: the totals and the simulated runs, as far as `figures` has them.
void write_layout_figures(const Netlist& chip, const Figures& figures, JsonWriter& out);

/// `verdict`, `wells`, `stock_ul` and `fluids`, and the `pumps` of a routed chip.
void write_judgement(const Netlist& chip, const Figures& figures, JsonWriter& out);

void write_ranges(const Wiring& chip, const Accuracy& accuracy, JsonWriter& out);

/// Of one simulated run.
void write_simulation(const Wiring& chip, const Simulation& run, JsonWriter& out);

/// What each reservoir of a board holds, and where targets are parked, under these keys.
void write_loading(const Netlist& chip, std::string_view holds, std::string_view targets,
                   JsonWriter& out);

/// `tables`, if there are any.
void write_tables(const std::vector<TableReading>& tables, JsonWriter& out);

}  // namespace netlist
