// Text for a terminal. Names come from files, so none of their control characters may reach it.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

#include "netlist/figures/figures.h"
#include "netlist/netlist.h"
#include "netlist/simulate.h"
#include "synth/error.h"
#include "synth/flow/compare.h"

namespace synth {

using Rows = std::vector<std::vector<std::string>>;

/// A table shows no more than this, and says where the rest is.
inline constexpr std::size_t most_rows = 24;

/// `text` with each control character spelt out, as "\u001b".
std::string visible(std::string_view text);

/// The same with a line break at its end.
std::string line(std::string_view text);

/// The same in lines of at most 100 columns, where there are spaces to break at.
std::string paragraph(std::string_view text);
std::string paragraphs(const std::vector<std::string>& texts);

/// Columns that line up. The last cell of a row that is short runs on.
std::string table_text(Rows rows);

/// Whether a table takes another row. If not, its last says how many are `left`, and which `option`
/// lists them all.
bool has_room(Rows& rows, std::size_t left, std::string_view option);

/// "file:line:column: error: message", and the line under it.
std::string error_text(const Diagnostic& error);

/// Its verdict, figures and wells, and what to load.
std::string chip_text(const netlist::Netlist& chip, const netlist::Figures& figures);

/// What each well collected in a run, and how the droplets fared.
std::string simulation_text(const netlist::Netlist& chip, const netlist::Simulation& run);

/// The range of each target at the errors of `accuracy`.
std::string ranges_text(const netlist::Netlist& chip, const netlist::Accuracy& accuracy);

std::string comparison_text(const std::vector<Contender>& contenders);

/// A table for each spec, and one of totals.
std::string comparisons_text(const std::vector<Comparison>& comparisons);

/// A row for each spec and algorithm, and one for each algorithm's total, whose spec is empty.
std::string comparisons_csv(const std::vector<Comparison>& comparisons);

}  // namespace synth
