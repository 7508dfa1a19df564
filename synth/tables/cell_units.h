// The unit of a cell, which may stand in it, in its row, in its heading or in the table's title.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/quantity/quantity.h"
#include "synth/tables/sheet.h"

namespace synth {

/// True for "1,5" and "2.5e-3", and false for "1.5 mM" and "1:10".
bool lacks_unit(const std::string& text);

/// Nothing if `text` is no quantity. A point in it marks decimals.
std::optional<Quantity> quantity_in(const std::string& text);

/// True for words, and for a name that starts with a digit, as "2-propanol" and "3 M KCl" do.
bool is_label(const Cell& cell);

/// True for a concentration with its number, such as "5 uM", which can only describe a stock.
bool is_strength(const std::string& text);

/// True for a unit of volume, and for "parts".
bool is_volume_or_parts(const std::string& unit);

/// The "24 uL" of "to 24 uL" or "q.s. ad 24 uL"; empty for any other text.
std::string filled_up_to(const std::string& text);

/// True if the cell is a number, or what a protocol writes in place of one.
bool stands_for_amount(const Cell& cell);

/// The one unit that two places give for `cell`. Either may be empty. Refuses two that differ.
std::string agreed_unit(const std::string& one, const std::string& other, const Cell& cell);

/// The cell's text with `unit`, which may be empty. Refuses a cell that has another of its own.
std::string with_unit(const Cell& cell, const std::string& unit);

/// The unit of concentration that `titles` state, as "Doses, all in nM" does, with a notice; or
/// nothing. Refuses titles that state two. One that they only mention, as "From a 10 mM stock"
/// does, gets a notice too.
std::string unit_in_titles(const std::vector<Row>& titles, Diagnostics& diagnostics);

}  // namespace synth
