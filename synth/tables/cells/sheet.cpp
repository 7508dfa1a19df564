#include "synth/tables/cells/sheet.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/limits.h"
#include "synth/text/words.h"

namespace synth {

bool is_numeric(const Cell& cell) {
  std::string_view text = cell.text;
  if (!cell.fault.empty()) return true;
  for (const std::string_view fraction : {"¼", "½", "¾", "⅓", "⅔", "⅛"}) {
    if (text.starts_with(fraction)) return true;
  }
  if (text.find_first_of("+-,.~<>[") == 0) text.remove_prefix(1);
  return !text.empty() && is_digit(text[0]);
}

bool is_none(std::string_view text) {
  return is_one_of(lower(text), "- -- --- – — − / na n/a n.a. nan none null");
}

const Cell* filled(const Row& row, std::size_t column) {
  return column < row.size() && !row[column].text.empty() ? &row[column] : nullptr;
}

std::size_t first_filled(const Row& row) {
  return static_cast<std::size_t>(
      std::ranges::find_if(row, [](const Cell& cell) { return !cell.text.empty(); }) - row.begin());
}

void require_table_size(std::size_t rows, std::size_t cells, Place place,
                        Diagnostics& diagnostics) {
  // The items' own limit gives the exact message; this one leaves room for a title and a header.
  constexpr std::size_t spare_rows = 100;
  if (rows <= most_droplets + spare_rows && cells <= most_values) return;
  diagnostics.fatal(place, fmt::format("this table passes the limit of {} rows, or of {} values",
                                       most_droplets, most_values));
}

}  // namespace synth
