#include "synth/tables/mapping/header.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "synth/tables/cells/csv.h"
#include "synth/tables/mapping/plate.h"

namespace synth {
namespace {

constexpr std::size_t most_title_rows = 50;
constexpr std::size_t most_table_columns = 1000;

// What speaks for a row as the header. Only the order of the sums matters.
constexpr std::size_t for_plain_heading = 4;
constexpr std::size_t for_loose_heading = 2;
constexpr std::size_t for_hint = 1;
constexpr std::size_t for_numbers_below = 2;
/// More than a title that names the concentration, and less than a header of two plain headings.
constexpr std::size_t for_plate = 9;
/// More than any header that `columns` does not name.
constexpr std::size_t for_stated_heading = 10 * most_table_columns;

bool has_separator(const std::string& text) {
  return text.find_first_of(",;\t|") != std::string::npos;
}

std::size_t weight_of(const Heading& heading) {
  if (heading.role == Role::unknown) return 0;
  if (heading.role >= Role::stock || heading.role == Role::total || heading.is_vague) {
    return for_hint;
  }
  return heading.fit == Fit::loose || heading.role == Role::well ? for_loose_heading
                                                                 : for_plain_heading;
}

/// Of the first of `rows`.
std::size_t header_score(std::span<const Row> rows, const Vocabulary& vocabulary,
                         const StatedHeadings& stated) {
  const Row& row = rows[0];
  const Row& next = rows.size() > 1 ? rows[1] : Row();
  if (row.size() > most_table_columns) return 0;
  if (starts_plate(rows, vocabulary.use)) return for_plate;
  // A caption stands over a plate, also where that was cut at the wrong separator.
  if (row.size() == 1 &&
      (starts_plate(rows.subspan(1), vocabulary.use) ||
       (next.size() == 1 && !is_digit(next[0].text[0]) && has_separator(next[0].text)))) {
    return 0;
  }
  std::size_t score = 0;
  std::size_t words = 0;
  bool has_value = false;
  for (const Cell& cell : row) {
    if (cell.text.empty()) continue;
    const bool is_value =
        (!is_label(cell) || is_none(cell.text)) && vocabulary.read(cell.text).role != Role::fluid;
    has_value |= is_value;
    words += is_value ? 0 : 1;
    score += stated.contains(composed(cell.text)) ? for_stated_heading : 0;
    // A whole line that was cut at the wrong separator has all of the header's words.
    if (is_value || (row.size() == 1 && has_separator(vocabulary.read(cell.text).name))) continue;
    score += weight_of(vocabulary.read(cell.text));
  }
  const bool over_numbers =
      !starts_plate(rows.subspan(1), vocabulary.use) && std::ranges::any_of(next, is_numeric);
  if (over_numbers && row.size() > 1 && vocabulary.use.of_blend &&
      vocabulary.read(next[0].text).role == Role::fluid) {
    score += for_plain_heading;
  }
  // A header that is not understood is still one, and parts may be of fluids that nothing names.
  const bool may_be_fluids = words > 1 && vocabulary.use.in_parts;
  if (!has_value && (over_numbers || may_be_fluids)) {
    score += words * (may_be_fluids ? for_loose_heading : for_hint);
  }
  if (score > 0 && over_numbers) score += for_numbers_below;
  // A label with values beside it, as "Tube,1,2", heads a table only if no better row does.
  if (has_value && words == 1 && score < for_stated_heading) {
    return std::min(score / 2, for_loose_heading);
  }
  return has_value ? score / 2 : score;
}

struct HeaderChoice {
  std::size_t row = 0;
  std::size_t score = 0;
  /// The rows from it on that are cut into cells, and into no more than it has.
  std::size_t span = 0;

  /// Of another separator. One that cuts only a few late rows stands within their cells.
  [[nodiscard]] bool explains_more_than(const HeaderChoice& other) const {
    return row < other.row && span > other.span && score >= for_plain_heading;
  }
};

HeaderChoice best_header(const Sheet& sheet, const Vocabulary& vocabulary,
                         const StatedHeadings& stated) {
  const std::span<const Row> rows = sheet.rows;
  HeaderChoice best;
  bool in_plate = false;
  for (std::size_t r = 0; r < std::min(rows.size(), most_title_rows + 1); ++r) {
    if (!sheet.headers.empty() && !std::ranges::binary_search(sheet.headers, r)) continue;
    // The labels in a plate's wells are no headings.
    if (in_plate && labels_plate_row(rows[r])) continue;
    in_plate = starts_plate(rows.subspan(r), vocabulary.use);
    const std::size_t score = header_score(rows.subspan(r), vocabulary, stated);
    if (score > best.score) best = {r, score};
  }
  for (const Row& row : rows.subspan(best.row)) {
    best.span += row.size() > 1 && row.size() <= rows[best.row].size() ? 1 : 0;
  }
  return best;
}

/// If the headings stand down the first column, as on a kit's insert, the row in which they start.
std::optional<std::size_t> side_start(const std::vector<Row>& rows, std::size_t header,
                                      const Vocabulary& vocabulary, const StatedHeadings& stated) {
  const auto is_key = [&](const Cell& cell) {
    return stated.empty() ? is_label(cell) && vocabulary.read(cell.text).role == Role::concentration
                          : stated.contains(composed(cell.text));
  };
  const auto is_side = [&](const Row& row) {
    return is_key(row[first_filled(row)]) && std::count_if(row.begin(), row.end(), is_key) == 1 &&
           std::ranges::any_of(row, is_numeric);
  };
  const auto is_wide = [](const Row& row) { return first_filled(row) + 1 < row.size(); };
  const auto keys = std::ranges::count_if(rows[header], is_key);
  const bool heads_others =
      keys > 1 || (keys == 1 && !is_key(rows[header][first_filled(rows[header])]));
  if (rows.size() > most_title_rows || heads_others ||
      (vocabulary.use.of_blend && stated.empty()) ||
      std::none_of(rows.begin() + static_cast<std::ptrdiff_t>(header), rows.end(), is_side)) {
    return std::nullopt;
  }
  while (header > 0 && is_wide(rows[header - 1]) &&
         rows[header - 1].size() >= rows[header].size()) {
    --header;
  }
  return header;
}

std::vector<Row> transposed(std::span<const Row> rows) {
  std::vector<Row> columns;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    columns.resize(std::max(columns.size(), rows[r].size()));
    for (std::size_t c = 0; c < rows[r].size(); ++c) {
      if (rows[r][c].text.empty()) continue;
      columns[c].resize(r, {"", rows[r][c].place});
      columns[c].push_back(rows[r][c]);
    }
  }
  std::erase_if(columns, [](const Row& column) { return column.empty(); });
  return columns;
}

/// A row such as ",(uM),uL" under the header gives the headings their units.
void join_row_of_units(Table& table) {
  std::vector<Heading> headings = table.headings;
  bool has_unit = false;
  for (std::size_t c = 0; c < table.rows[0].size(); ++c) {
    const Cell& cell = table.rows[0][c];
    if (cell.text.empty() || is_none(cell.text) || cell.text == table.header[c].text ||
        lower(cell.text).starts_with("unit")) {
      continue;
    }
    const std::string unit =
        cell.text.find_first_of("([") == 0 ? cell.text.substr(1, cell.text.size() - 2) : cell.text;
    headings[c].measure = measure_of_unit(unit);
    // A name such as "X" in the first column is no unit.
    if (headings[c].measure == Measure::words || (c == 0 && unit.size() == 1)) return;
    headings[c].unit = agreed_unit(headings[c].unit, unit, cell);
    has_unit = true;
  }
  if (!has_unit) return;
  table.headings = std::move(headings);
  table.rows.erase(table.rows.begin());
}

/// In delimited text, a stray quote or separator has moved the cells after it.
void require_cells_in_place(Table& table, Diagnostics& diagnostics) {
  bool sound = true;
  for (const Row& row : table.rows) {
    while (table.separator == 0 && table.header.size() < std::min(row.size(), most_table_columns)) {
      table.header.push_back({"", row[table.header.size()].place});
    }
    sound &= diagnostics.attempt([&] {
      for (const Cell& cell : row) {
        if (table.separator != 0 && !cell.fault.empty()) cell.refuse(std::string(cell.fault));
      }
      if (row.size() <= table.header.size()) return;
      row[table.header.size()].refuse(
          "this row has more cells than the header; put a value with a comma in quotes, or give "
          "the column a heading");
    });
  }
  if (!sound) throw Refusal::already_reported();
}

}  // namespace

std::string Table::shown(std::size_t column) const {
  return header[column].text.empty() ? fmt::format("'column {}'", column + 1)
                                     : quote(header[column].text);
}

Sheet cut_text(const Source& source, const Vocabulary& vocabulary, const StatedHeadings& stated,
               Diagnostics& diagnostics) {
  char chosen = ',';
  HeaderChoice best;
  // A table of one column may have decimal commas, so the comma loses a tie.
  for (const char separator : {'\t', ';', '|', ','}) {
    if (source.text.find(separator) == std::string::npos && separator != '\t') continue;
    const Sheet first = read_delimited(source, separator, most_title_rows + 2, diagnostics);
    if (!first.headers.empty()) return read_delimited(source, separator, SIZE_MAX, diagnostics);
    const HeaderChoice found = best_header(first, vocabulary, stated);
    if (best.explains_more_than(found) ||
        (found.score <= best.score && !found.explains_more_than(best))) {
      continue;
    }
    best = found;
    chosen = separator;
  }
  return read_delimited(source, chosen, SIZE_MAX, diagnostics);
}

Table find_table(Sheet sheet, Place start, const Vocabulary& vocabulary,
                 const StatedHeadings& stated, Diagnostics& diagnostics) {
  const HeaderChoice best = best_header(sheet, vocabulary, stated);
  std::vector<Row>& rows = sheet.rows;
  if (rows.empty() || (best.score == 0 && stated.empty())) {
    throw Refusal(
        start, fmt::format("this table has no header; start it with a row {}{}",
                           vocabulary.use.of_blend ? "of 'name' and each stock's name"
                                                   : "such as 'name,concentration,unit,droplets'",
                           sheet.separator == 0 ? ", or choose another 'sheet'" : ""));
  }
  if (best.score == 0 && std::ranges::any_of(rows[0], is_numeric)) {
    rows.insert(rows.begin(), Row(rows[0].size(), {"", start}));
  }
  Table table{std::move(sheet.remarks), {}, {}, sheet.separator};
  if (const auto next = std::ranges::upper_bound(sheet.headers, best.row);
      next != sheet.headers.end() &&
      !starts_plate(std::span(rows).subspan(*next), vocabulary.use)) {
    table.next_table = rows[*next][0].place;
    rows.resize(*next);
  }
  // A table that only looks like a plate has its columns stated one by one.
  const bool is_plate = starts_plate(std::span(rows).subspan(best.row), vocabulary.use) &&
                        !stated.contains(rows[best.row].back().text);
  const auto side =
      is_plate || best.score == 0 ? std::nullopt : side_start(rows, best.row, vocabulary, stated);
  const auto header = rows.begin() + static_cast<std::ptrdiff_t>(side.value_or(best.row));
  table.titles.insert(table.titles.end(), rows.begin(), header);
  table.layout = is_plate ? Layout::plates : side ? Layout::on_its_side : Layout::upright;
  table.rows =
      is_plate ? unfold_plates(rows, best.row, vocabulary.use, diagnostics)
      : side   ? transposed({header, rows.end()})
               : std::vector(std::make_move_iterator(header), std::make_move_iterator(rows.end()));
  table.header = std::move(table.rows[0]);
  table.rows.erase(table.rows.begin());
  if (table.rows.empty()) {
    table.header[0].refuse("this table has no values under its header; add a row for each item");
  }
  require_cells_in_place(table, diagnostics);
  for (const Cell& cell : table.header) {
    if (!cell.fault.empty() && table.separator == 0 && !is_digit(cell.text[0]) &&
        cell.text[0] != '(') {
      cell.refuse(std::string(cell.fault));
    }
    table.headings.push_back(vocabulary.read(cell.text));
  }
  if (table.rows.size() > 1 && !is_plate) join_row_of_units(table);
  return table;
}

}  // namespace synth
