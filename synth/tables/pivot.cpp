#include "synth/tables/pivot.h"

#include <fmt/core.h>

namespace synth {

void Pivot::put(const Cell& item, const Cell& heading, const Heading& meaning, Cell value,
                bool may_repeat) {
  const auto [row, is_new_row] = row_of_.try_emplace(
      {composed(item.text), item.text.empty() ? item.place.offset : 0}, rows_.size());
  if (is_new_row) rows_.push_back({item});
  const auto [column, is_new] = column_of_.try_emplace(composed(heading.text), header_.size());
  if (is_new) {
    header_.push_back(heading);
    headings_.push_back(meaning);
  }
  require_table_size(rows_.size(), rows_.size() * header_.size(), value.place, diagnostics_);
  Row& cells = rows_[row->second];
  if (cells.size() <= column->second) cells.resize(column->second + 1, {"", item.place});
  Cell& cell = cells[column->second];
  if (!cell.text.empty() && !(may_repeat && cell.text == value.text)) {
    value.refuse(fmt::format("{} has two values for {}; keep one",
                             item.text.empty() ? "this row" : quote(item.text),
                             quote(heading.text)));
  }
  cell = std::move(value);
}

void Pivot::replace(Table& table, std::string_view column_word) {
  table.header = std::move(header_);
  table.headings = std::move(headings_);
  table.rows = std::move(rows_);
  table.column_word = column_word;
  table.is_stated = false;
  table.is_reshaped = true;
}

}  // namespace synth
