// What the commas and points of a table mean.
#include "synth/tables/apply.h"

namespace synth {
namespace {

/// True if the first `mark` of the number that starts `text` cannot stand between thousands.
bool marks_decimals(std::string_view text, char mark) {
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789.,"));
  const std::size_t at = number.rfind(mark);
  const bool is_only =
      at != std::string_view::npos && number.find(mark) == at && number.find_last_of(".,") == at;
  return is_only && (number.size() - at != 4 || at > 3 || at == 0 || number[0] == '0');
}

/// The whole number that ends just before `cell`, with only a comma between; or nothing. It may be
/// the last of a ratio.
std::string_view number_before(const Cell& cell) {
  const std::string_view all = cell.place.source->text;
  const std::size_t at = cell.place.offset;
  if (at == 0 || all[at - 1] != ',' || all[at] == '"') return {};
  const std::size_t start = all.substr(0, at - 1).find_last_not_of("0123456789") + 1;
  const bool starts_there = start == 0 || is_any_of(all[start - 1], ",\n :/+");
  return starts_there ? all.substr(start, at - 1 - start) : "";
}

/// How many digits start `text`, if it could be the end of a number: "500", "500.5" or "5 mM".
std::size_t tail_digits(const std::string& text) {
  const std::size_t count = leading(text);
  if (count == 0 || count == text.size()) return count;
  const std::size_t end = leading(text, "0123456789.");
  if (end > count && count != 3) return 0;
  return end == text.size() || unit_named(text.substr(end)) ? count : 0;
}

/// True if some row ends before `column`, as rows that a spreadsheet saved never do.
bool is_ragged(const Table& table, const Column& column) {
  return std::ranges::any_of(table.rows, [&](const Row& row) {
    const std::string_view text = row.back().place.source->text;
    const std::size_t end = row.back().place.offset + row.back().text.size();
    return row.size() <= column.index && (end >= text.size() || text[end] == '\n');
  });
}

/// `roles` has one for each column.
void report_cut(const Table& table, const std::vector<Role>& roles, const Column& column) {
  const auto holds_values = [](Role role) {
    return role > Role::unit && role <= Role::fluid && role != Role::total;
  };
  const std::size_t c = column.index;
  const bool is_amount = roles[c] == Role::concentration || roles[c] == Role::fluid;
  const bool has_words = !std::ranges::all_of(column.cells, &Cell::is_numeric);
  const bool has_gaps = column.cells.size() < table.rows.size();
  const bool has_short_rows = is_ragged(table, column);
  for (const Row& row : table.rows) {
    const Cell& cell = column.in(row);
    const std::string head(cell.is_filled() ? number_before(cell) : "");
    if (head.empty()) continue;
    // In a plate or a table on its side, the cell before it in the file is not that in its row.
    const bool follows_value =
        c > 0 && holds_values(roles[c - 1]) &&
        row[c - 1].place.offset + row[c - 1].text.size() + 1 == cell.place.offset;
    const bool has_zero = cell.text[0] == '0';
    if (!follows_value && !(is_amount && has_zero)) continue;
    if (holds_values(roles[c]) && !has_zero && !has_short_rows) continue;
    const std::size_t count = tail_digits(cell.text);
    const bool as_thousands = count == 3 && head.size() <= 3 && head[0] != '0';
    const std::string both = quote(head + "," + cell.text);
    if (is_amount && as_thousands && !has_zero) {
      cell.place.notice("comma", "{} in the table was read as two cells, not as one number.", both);
      continue;
    }
    // If a number ran on into a column of words, the row's own words stand one further.
    const bool among_words =
        has_words && (as_thousands || row.size() > c + 1 || roles[c] == Role::unknown);
    const bool is_text = column.role == Role::notes || roles[c] == Role::unit || among_words;
    const bool is_cut = holds_values(roles[c])
                            ? as_thousands
                            : count > 0 && (is_text || (as_thousands && has_gaps));
    if (!is_cut) continue;
    const Place start{cell.place.source, cell.place.offset - head.size() - 1};
    start.report(
        "a comma ends a cell, so {} is two; for one number use a decimal point and no thousands "
        "comma, and for two put a space after the comma",
        both);
  }
}

}  // namespace

DecimalMark decimal_mark_of(const Table& table, const Block& block) {
  bool points = false;
  bool commas = false;
  for (const Mapped& column : block) {
    for (const Cell* cell : column->cells) {
      if (column.role <= Role::unit || cell->is_stored_number) continue;
      if (!listed_amounts(cell->text, DecimalMark::unknown).empty()) continue;
      points |= marks_decimals(cell->text, '.');
      commas |= marks_decimals(cell->text, ',');
    }
  }
  if (!points && !commas && table.columns.size() > 1) {
    points = table.separator == ',';
    commas = table.separator == ';';
  }
  if (points == commas) return DecimalMark::unknown;
  return points ? DecimalMark::point : DecimalMark::comma;
}

void report_cut_numbers(const Table& table, const Block& block) {
  if (table.separator != ',') return;
  std::vector<Role> roles(table.columns.size(), Role::unknown);
  for (const Mapped& column : block) roles[column->index] = column.role;
  for (const Column& column : table.columns) report_cut(table, roles, column);
}

}  // namespace synth
