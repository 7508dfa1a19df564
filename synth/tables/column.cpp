#include "synth/tables/column.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>

#include "synth/tables/cell_units.h"

namespace synth {

bool Column::has_numbers() const {
  return std::ranges::any_of(cells, [](const Cell* cell) { return stands_for_amount(*cell); });
}

bool Column::has_distinct_cells() const {
  std::set<std::string_view> seen;
  return std::ranges::all_of(cells, [&](const Cell* cell) {
    return cell->fault.empty() && seen.insert(cell->text).second;
  });
}

bool is_first(const std::vector<Column>& columns, std::size_t c) {
  return std::ranges::all_of(std::span(columns).first(c),
                             [](const Column& column) { return column.cells.empty(); });
}

bool Column::holds_parts() const {
  if (is_volume_or_parts(unit)) return true;
  const auto number =
      std::ranges::find_if(cells, [](const Cell* cell) { return is_numeric(*cell); });
  if (number == cells.end()) return false;
  const std::string& text = (*number)->text;
  return is_volume_or_parts((*number)->unit) ||
         is_volume_or_parts(
             text.substr(std::min(text.find_first_not_of("0123456789., "), text.size())));
}

std::vector<Column> columns_of(const Table& table) {
  std::vector<Column> columns;
  for (std::size_t c = 0; c < table.header.size(); ++c) {
    const Cell& heading = table.header[c];
    Column& column = columns.emplace_back(
        Column{table.headings[c], false, std::nullopt, cells_of(table.rows, c)});
    column.unit = agreed_unit(column.unit, heading.unit, heading);
  }
  return columns;
}

netlist::TableReading::Column reading_of(const Cell& heading, const Column& column) {
  if (!column.is_used) return {heading.text, "left out", ""};
  if (column.role == Role::total) return {heading.text, "total", column.unit};
  return {heading.text,
          key_of(column.role).empty() ? column.name : std::string(key_of(column.role)),
          column.unit};
}

void note_reading(Table& table, const std::vector<Column>& columns, Diagnostics& diagnostics) {
  // Plates and reagents were noted in the shape that they had in the file.
  const bool is_noted = !table.reading.columns.empty();
  for (std::size_t c = 0; c < columns.size(); ++c) {
    const Cell& heading = table.header[c];
    if (columns[c].cells.empty()) continue;
    if (!is_noted) {
      table.reading.columns.push_back(reading_of(heading, columns[c]));
      if (const auto units = columns[c].units) {
        table.reading.columns.back().unit = "as in " + numbered_column(*units);
      }
    }
    if (columns[c].is_used || table.is_stated) continue;
    diagnostics.notice(
        "column",
        heading.text.empty()
            ? fmt::format("Column {} of the table has no heading, and was left out.", c + 1)
            : fmt::format("The table's {} {} was left out.", table.column_word,
                          quote(heading.text)));
  }
}

std::string yaml_key(const std::string& text) {
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) || c == ' ' || c == '(' || c == ')' || c == '_' ||
           c == '/' || c == '.';
  };
  const bool needs_quotes =
      text.empty() || lower(text) == "null" || !std::ranges::all_of(text, is_plain);
  return needs_quotes ? "'" + replaced(text, "'", "''") + "'" : text;
}

void refuse_with_map(const Table& table, const std::vector<Column>& columns, std::size_t c,
                     const std::string& cause, std::string_view condition) {
  if (table.is_reshaped || table.is_stated) table.header[c].refuse(cause);
  std::string map;
  for (std::size_t other = 0; other < columns.size(); ++other) {
    if (!columns[other].is_used || columns[other].role == Role::total) continue;
    const std::string& text = table.header[other].text;
    const bool is_telling =
        !text.empty() && std::ranges::count(table.header, text, &Cell::text) == 1;
    map += fmt::format("{}{}: {}", map.empty() ? "" : ", ",
                       yaml_key(is_telling ? text : numbered_column(other)),
                       yaml_key(reading_of(table.header[other], columns[other]).role));
  }
  table.header[c].refuse(
      map.empty() ? cause
                  : fmt::format("{}{} {}, add this beside 'file': columns: {{{}}}", cause,
                                cause.ends_with('?') ? " Or" : ";", condition, map));
}

}  // namespace synth
