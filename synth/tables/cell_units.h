// The unit of a cell, which may stand in it, in its row, in its heading or in the table's title.
#pragma once

#include <string>
#include <vector>

#include "synth/tables/sheet.h"

namespace synth {

/// True for "1,5" and "2.5e-3", and false for "1.5 mM" and "1:10".
bool lacks_unit(const std::string& text);

/// The one unit that two places give for `cell`. Either may be empty. Refuses two that differ.
std::string agreed_unit(const std::string& one, const std::string& other, const Cell& cell);

/// The cell's text with `unit`, which may be empty. Refuses a cell that has another of its own.
std::string with_unit(const Cell& cell, const std::string& unit);

/// The unit of concentration that `titles` state, as "Doses, all in nM" does, with a notice; or
/// nothing. Refuses titles that state two. One that they only mention, as "From a 10 mM stock"
/// does, gets a notice too.
std::string unit_in_titles(const std::vector<Row>& titles, Diagnostics& diagnostics);

}  // namespace synth
