#include "synth/tables/header.h"

#include <algorithm>
#include <span>

#include "synth/tables/cell_units.h"
#include "synth/tables/csv.h"
#include "synth/tables/plate.h"

namespace synth {
namespace {

constexpr std::size_t max_title_rows = 50;

// What speaks for a row as the header. Only the order of the sums matters.
constexpr std::size_t for_plain_heading = 4;
constexpr std::size_t for_loose_heading = 2;
constexpr std::size_t for_hint = 1;
constexpr std::size_t for_numbers_below = 2;
/// More than a title that names the concentration, and less than a header of two plain headings.
constexpr std::size_t for_plate = 9;
/// More than any header that `columns` does not name.
constexpr std::size_t for_stated_heading = 10 * max_table_columns;

bool has_separator(const std::string& text) {
  return text.find_first_of(",;\t|") != std::string::npos;
}

std::size_t score_of(const Heading& heading) {
  switch (heading.role) {
    case Role::unknown:
      return 0;
    case Role::total:
    case Role::notes:
    case Role::bookkeeping:
      return for_hint;
    case Role::name:
      return heading.fit >= Fit::plain ? for_plain_heading : for_loose_heading;
    default:
      if (heading.fit >= Fit::plain) return for_plain_heading;
      return heading.fit == Fit::loose ? for_loose_heading : for_hint;
  }
}

/// Of the first of `rows`.
std::size_t score_of(std::span<const Row> rows, const Vocabulary& vocabulary, const TableUse& use) {
  const Row none;
  const Row& row = rows[0];
  const Row& next = rows.size() > 1 ? rows[1] : none;
  if (row.size() > max_table_columns) return 0;
  if (starts_plate(row, next, use)) return for_plate;
  const bool over_plate = rows.size() > 2 && starts_plate(next, rows[2], use);
  const auto is_stated = [&](const Cell& cell) {
    return vocabulary.entry_for(cell.text) != nullptr;
  };
  // A caption stands over a plate, also where that was cut at the wrong separator.
  const bool is_caption =
      row.size() == 1 && (over_plate || (next.size() == 1 && !is_digit(next[0].text[0]) &&
                                         has_separator(next[0].text)));
  if (const auto stated = std::ranges::count_if(row, is_stated); stated > 0 && !is_caption) {
    return for_stated_heading * static_cast<std::size_t>(stated);
  }
  std::size_t score = 0;
  std::size_t words = 0;
  bool has_value = false;
  for (const Cell& cell : row) {
    if (cell.text.empty()) continue;
    const Heading heading = vocabulary.read(cell.text);
    const bool is_value = !is_label(cell) && heading.role != Role::fluid;
    has_value |= is_value;
    if (is_value) continue;
    ++words;
    // A whole line that was cut at the wrong separator has all of the header's words.
    const bool is_uncut = row.size() == 1 && has_separator(heading.name);
    score += is_uncut && heading.role != Role::fluid ? 0 : score_of(heading);
  }
  const bool over_numbers =
      !(over_plate && next[0].text.empty()) && std::ranges::any_of(next, is_numeric);
  if (over_numbers && use.of_blend && row.size() > 1 &&
      vocabulary.read(next[0].text).role == Role::fluid) {
    score += for_plain_heading;
  }
  // Parts may be of fluids that nothing else names, and a header that is not understood is still
  // one.
  if (!has_value && words > 1 && use.in_parts) {
    score += words * for_loose_heading;
  } else if (!has_value && over_numbers) {
    score += words * for_hint;
  }
  if (score > 0 && over_numbers) score += for_numbers_below;
  // A label with values beside it, as "Tube,1,2", heads a table only if no such row stands above
  // it.
  if (has_value && words == 1) return std::min(score / 2, for_loose_heading);
  return has_value ? score / 2 : score;
}

struct Candidate {
  std::size_t row = 0;
  std::size_t score = 0;
  /// The rows from it on that are cut into cells, and into no more than it has.
  std::size_t span = 0;

  /// Of another separator. One that cuts only a few late rows stands within their cells.
  [[nodiscard]] bool explains_more_than(const Candidate& other) const {
    return row < other.row && span > other.span && score >= for_plain_heading;
  }
};

Candidate best_header(std::span<const Row> rows, const Vocabulary& vocabulary,
                      const TableUse& use) {
  Candidate best;
  bool in_plate = false;
  for (std::size_t r = 0; r < std::min(rows.size(), max_title_rows + 1); ++r) {
    // The labels in a plate's wells are no headings.
    if (in_plate && labels_plate_row(rows[r])) continue;
    in_plate = r + 1 < rows.size() && starts_plate(rows[r], rows[r + 1], use);
    const std::size_t score = score_of(rows.subspan(r), vocabulary, use);
    if (score > best.score) best = {r, score};
  }
  for (const Row& row : rows.subspan(best.row)) {
    best.span += row.size() > 1 && row.size() <= rows[best.row].size() ? 1 : 0;
  }
  return best;
}

}  // namespace

Sheet read_delimited(const Source& source, const Vocabulary& vocabulary, const TableUse& use,
                     Documents& documents) {
  Sheet sheet{{}, {}, ','};
  Candidate best;
  // A table of one column may have decimal commas, so the comma loses a tie.
  for (const char separator : {'\t', ';', '|', ','}) {
    RowReader reader(source, separator);
    std::vector<Row> first;
    for (Row row = reader.next(); !row.empty() && first.size() < max_title_rows + 2;
         row = reader.next()) {
      first.push_back(std::move(row));
    }
    const Candidate found = best_header(first, vocabulary, use);
    if (best.explains_more_than(found) ||
        (found.score <= best.score && !found.explains_more_than(best))) {
      continue;
    }
    best = found;
    sheet.separator = separator;
  }
  RowReader reader(source, sheet.separator);
  std::size_t cells = documents.nodes.size();
  for (Row row = reader.next(); !row.empty(); row = reader.next()) {
    cells += row.size();
    require_table_size(sheet.rows.size(), cells, row[0].place, documents.diagnostics);
    sheet.rows.push_back(std::move(row));
  }
  sheet.remarks = reader.remarks();
  return sheet;
}

Table find_header(Sheet sheet, Place start, const Vocabulary& vocabulary, const TableUse& use) {
  const Candidate best = best_header(sheet.rows, vocabulary, use);
  if (best.score == 0 && (vocabulary.stated() == nullptr || sheet.rows.empty())) {
    throw Refusal(start, std::string("this table has no header; start it with a row ") +
                             (use.of_blend ? "of 'name' and each stock's name"
                                           : "such as 'name,concentration,unit,droplets'") +
                             (sheet.separator == 0 ? ", or choose another 'sheet'" : ""));
  }
  Table table{std::move(sheet.remarks), {}, {}, sheet.separator};
  for (std::size_t r = 0; r < sheet.rows.size(); ++r) {
    if (r == best.row) {
      table.header = std::move(sheet.rows[r]);
    } else {
      (r < best.row ? table.titles : table.rows).push_back(std::move(sheet.rows[r]));
    }
  }
  table.is_stated = vocabulary.stated() != nullptr;
  return table;
}

}  // namespace synth
