// What the commas and points of a table mean.
#include "synth/tables/values.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/quantity/units.h"

namespace synth {
namespace {

constexpr std::string_view all_digits = "0123456789";

/// True if the first `mark` of the number that starts `text` cannot stand between thousands.
bool marks_decimals(std::string_view text, char mark) {
  const std::string_view number = text.substr(0, text.find_first_not_of("0123456789.,"));
  const std::size_t at = number.rfind(mark);
  if (at == std::string_view::npos || number.find(mark) != at || number.find_last_of(".,") != at) {
    return false;
  }
  return number.size() - at != 4 || at > 3 || at == 0 || number[0] == '0';
}

/// The whole number that ends just before `cell`, with only a comma between; or nothing. It may be
/// the last of a ratio.
std::string_view number_before(const Cell& cell) {
  const std::string_view text =
      std::string_view(cell.place.source->text).substr(0, cell.place.offset);
  if (!text.ends_with(',') || cell.place.source->text[cell.place.offset] == '"') return {};
  const std::string_view rest = text.substr(0, text.size() - 1);
  const std::size_t start = rest.find_last_not_of(all_digits) + 1;
  if (start > 0 && std::string_view(",\n :/+").find(rest[start - 1]) == std::string_view::npos) {
    return {};
  }
  return rest.substr(start);
}

/// How many digits start `text`, if it could be the end of a number: "500", "500.5" or "5 mM".
std::size_t tail_digits(const std::string& text) {
  const std::size_t count = std::min(text.find_first_not_of(all_digits), text.size());
  if (count == 0 || count == text.size()) return count;
  const std::size_t end = std::min(text.find_first_not_of("0123456789."), text.size());
  if (end > count && count != 3) return 0;
  return end == text.size() || unit_named(text.substr(end)) ? count : 0;
}

/// What the other rows show of a column.
struct Habit {
  bool has_words = false;
  bool has_gaps = false;
  /// Some row ends before it, as rows that a spreadsheet saved never do.
  bool is_ragged = false;
};

Habit habit_of(const Table& table, std::size_t c) {
  Habit habit;
  for (const Row& row : table.rows) {
    const Cell* cell = filled(row, c);
    habit.has_words |= cell != nullptr && !is_numeric(*cell);
    habit.has_gaps |= cell == nullptr;
    const std::string_view text = row.back().place.source->text;
    const std::size_t end = row.back().place.offset + row.back().text.size();
    habit.is_ragged |= row.size() <= c && (end >= text.size() || text[end] == '\n');
  }
  return habit;
}

/// `roles` has one for each column.
void report_cut(const Table& table, const std::vector<Role>& roles, std::size_t c,
                Diagnostics& diagnostics) {
  const auto holds_values = [](Role role) {
    return role > Role::unit && role <= Role::fluid && role != Role::total;
  };
  const bool is_amount = roles[c] == Role::concentration || roles[c] == Role::fluid;
  const Habit habit = habit_of(table, c);
  for (const Row& row : table.rows) {
    const Cell* cell = filled(row, c);
    const std::string_view head = cell != nullptr ? number_before(*cell) : "";
    if (head.empty()) continue;
    // In a plate or a table on its side, the cell before it in the file is not that in its row.
    const bool follows_value =
        c > 0 && holds_values(roles[c - 1]) && row[c - 1].place.offset < cell->place.offset &&
        row[c - 1].place.offset + row[c - 1].text.size() + 1 == cell->place.offset;
    const bool has_zero = cell->text[0] == '0';
    if (!follows_value && !(is_amount && has_zero)) continue;
    if (holds_values(roles[c]) && !has_zero && !habit.is_ragged) continue;
    const std::size_t count = tail_digits(cell->text);
    const bool as_thousands = count == 3 && head.size() <= 3 && head[0] != '0';
    const std::string both = quote(std::string(head) + "," + cell->text);
    if (is_amount && as_thousands && !has_zero) {
      diagnostics.notice(
          "comma",
          both + " in the table was read as two cells, not as one number with a comma in it.");
      continue;
    }
    // If a number ran on into a column of words, the row's own words stand one further.
    const bool among_words =
        habit.has_words && (as_thousands || row.size() > c + 1 || roles[c] == Role::unknown);
    const bool is_text =
        table.headings[c].role == Role::notes || roles[c] == Role::unit || among_words;
    const bool is_cut = holds_values(roles[c])
                            ? as_thousands
                            : count > 0 && (is_text || (as_thousands && habit.has_gaps));
    if (!is_cut) continue;
    diagnostics.error(
        {cell->place.source, cell->place.offset - head.size() - 1},
        fmt::format("a comma ends a cell, so {} is two; for one number use a decimal point and no "
                    "thousands comma, and for two put a space after the comma",
                    both));
  }
}

}  // namespace

DecimalMark decimal_mark_of(const Table& table, const Block& block) {
  bool points = false;
  bool commas = false;
  for (const Row& row : table.rows) {
    for (const Mapped& column : block) {
      const Cell* cell = column.role > Role::unit ? filled(row, column.column) : nullptr;
      if (cell == nullptr || cell->is_stored_number) continue;
      if (!listed_amounts(cell->text, DecimalMark::unknown).empty()) continue;
      points |= marks_decimals(cell->text, '.');
      commas |= marks_decimals(cell->text, ',');
    }
  }
  if (!points && !commas && table.header.size() > 1) {
    points = table.separator == ',';
    commas = table.separator == ';';
  }
  if (points == commas) return DecimalMark::unknown;
  return points ? DecimalMark::point : DecimalMark::comma;
}

void report_cut_numbers(const Table& table, const Block& block, Diagnostics& diagnostics) {
  if (table.separator != ',') return;
  std::vector<Role> roles(table.header.size(), Role::unknown);
  for (const Mapped& column : block) roles[column.column] = column.role;
  for (std::size_t c = 0; c < roles.size(); ++c) report_cut(table, roles, c, diagnostics);
}

}  // namespace synth
