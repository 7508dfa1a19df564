// The amount in a cell, and its unit, which may also stand in its row or in its heading.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "synth/quantity/quantity.h"
#include "synth/tables/cells/sheet.h"

namespace synth {

/// What a unit or a cell measures. A ratio is a share of a stock, as 1:10.
enum class Measure : std::uint8_t { words, bare, concentration, ratio, volume, mass };

/// Parts count as a volume, and moles as a mass. What is no unit is words.
Measure measure_of_unit(std::string_view unit);

/// By the number that starts `text`, and the unit after it.
Measure measure_of(const std::string& text);

/// True for "1,5" and "2.5e-3", and false for "1.5 mM" and "1:10".
bool lacks_unit(std::string_view text);

/// Nothing if `text` is no quantity. A point in it marks decimals.
std::optional<Quantity> quantity_in(const std::string& text);

/// True for words, and for a name that starts with a digit, as "2-propanol" and "3 M KCl" do.
bool is_label(const Cell& cell);

/// The "24 uL" of "to 24 uL", or no text for "q.s."; nothing if the cell does not fill up.
std::optional<std::string> filled_up_to(const std::string& text);

/// The doses of a cell such as "1; 10; 100 uM" or "[0,1]"; none if it is not a list.
std::vector<std::string> listed_amounts(std::string_view text, DecimalMark mark);

/// The one unit that two places give for `cell`. Either may be empty. Refuses two that differ.
std::string agreed_unit(const std::string& one, const std::string& other, const Cell& cell);

/// The cell's text with `unit`, which may be empty. Refuses a cell that has another of its own.
std::string with_unit(const Cell& cell, const std::string& unit);

}  // namespace synth
