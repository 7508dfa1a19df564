#include "synth/tables/mapping/header.h"

#include <ranges>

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

bool has_separator(const std::string& text) { return text.find_first_of(",;\t|") != text.npos; }

std::size_t weight_of(const Heading& heading) {
  if (heading.role == Role::unknown) return 0;
  const bool is_unread = heading.role >= Role::stock || heading.role == Role::total;
  if (is_unread || heading.is_vague) return for_hint;
  const bool is_loose = heading.fit == Fit::loose || heading.role == Role::well;
  return is_loose ? for_loose_heading : for_plain_heading;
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

struct HeaderFinder {
  const Vocabulary& vocabulary;
  /// The headings that the spec's `columns` has, if any.
  std::set<std::string> stated = {};
  const TableUse& use = vocabulary.use;

  /// Of the first of `rows`.
  [[nodiscard]] std::size_t score_of(std::span<const Row> rows) const {
    const Row& row = rows[0];
    const Row& next = rows.size() > 1 ? rows[1] : Row();
    if (row.size() > most_table_columns) return 0;
    if (starts_plate(rows, use)) return for_plate;
    // A caption stands over a plate, also where that was cut at the wrong separator.
    const bool over_plate = starts_plate(rows.subspan(1), use);
    const bool over_uncut =
        next.size() == 1 && !is_digit(next[0].text[0]) && has_separator(next[0].text);
    if (row.size() == 1 && (over_plate || over_uncut)) return 0;
    std::size_t score = 0;
    std::size_t words = 0;
    bool has_value = false;
    for (const Cell& cell : row | std::views::filter(&Cell::is_filled)) {
      const Heading& heading = vocabulary.read(cell.text);
      const bool is_value = (!cell.is_label() || !cell.is_given()) && heading.role != Role::fluid;
      has_value |= is_value;
      words += is_value ? 0 : 1;
      score += stated.contains(composed(cell.text)) ? for_stated_heading : 0;
      // A whole line that was cut at the wrong separator has all of the header's words.
      const bool is_uncut = row.size() == 1 && has_separator(heading.name);
      if (!is_value && !is_uncut) score += weight_of(heading);
    }
    // The first wells under a header may be controls, which have no numbers.
    const bool has_wells = std::ranges::any_of(
        row, [&](const Cell& cell) { return vocabulary.read(cell.text).role == Role::well; });
    const bool over_numbers =
        !over_plate && (std::ranges::any_of(next, &Cell::is_numeric) || (has_wells && words > 2));
    if (over_numbers && row.size() > 1 && use.of_blend && !next.empty() &&
        vocabulary.read(next[0].text).role == Role::fluid) {
      score += for_plain_heading;
    }
    // A header that is not understood is still one, and parts may be of fluids that nothing names.
    const bool may_be_fluids = words > 1 && use.in_parts;
    if (!has_value && (over_numbers || may_be_fluids)) {
      score += words * (may_be_fluids ? for_loose_heading : for_hint);
    }
    if (score > 0 && over_numbers) score += for_numbers_below;
    // A label with values beside it, as "Tube,1,2", heads a table only if no better row does.
    const bool is_label = words == 1 && score < for_stated_heading;
    return has_value ? std::min(score / 2, is_label ? for_loose_heading : SIZE_MAX) : score;
  }

  [[nodiscard]] HeaderChoice best_in(const Sheet& sheet) const {
    const std::span<const Row> rows = sheet.rows;
    HeaderChoice best;
    bool in_plate = false;
    for (std::size_t r = 0; r < std::min(rows.size(), most_title_rows + 1); ++r) {
      if (!sheet.headers.empty() && !std::ranges::binary_search(sheet.headers, r)) continue;
      // The labels in a plate's wells are no headings.
      if (in_plate && is_plate_letter(rows[r][first_filled(rows[r])].text)) continue;
      in_plate = starts_plate(rows.subspan(r), use);
      const HeaderChoice here{r, score_of(rows.subspan(r))};
      if (here.score > best.score) best = here;
    }
    for (const Row& row : rows.subspan(best.row)) {
      best.span += row.size() > 1 && row.size() <= rows[best.row].size() ? 1 : 0;
    }
    return best;
  }

  /// The one under which the text has the likeliest header.
  char separator_of(const Source& source) const {
    char chosen = ',';
    HeaderChoice best;
    // A table of one column may have decimal commas, so the comma loses a tie.
    for (const char separator : {'\t', ';', '|', ','}) {
      if (source.text.find(separator) == std::string::npos && separator != '\t') continue;
      const Sheet first = read_delimited(source, separator, most_title_rows + 2);
      if (!first.headers.empty()) return separator;
      const HeaderChoice found = best_in(first);
      const bool is_better = found.score > best.score || found.explains_more_than(best);
      if (!is_better || best.explains_more_than(found)) continue;
      best = found;
      chosen = separator;
    }
    return chosen;
  }

  /// If the headings stand down the first column, as on a kit's insert, the row where they start.
  [[nodiscard]] std::optional<std::size_t> side_start(std::span<const Row> rows,
                                                      std::size_t header) const {
    const auto is_key = [&](const Cell& cell) {
      if (!stated.empty()) return stated.contains(composed(cell.text));
      return !use.of_blend && cell.is_label() &&
             vocabulary.read(cell.text).role == Role::concentration;
    };
    const auto has_later_key = [&](const Row& row) {
      return std::ranges::any_of(row | std::views::drop(first_filled(row) + 1), is_key);
    };
    const auto is_side = [&](const Row& row) {
      return is_key(row[first_filled(row)]) && !has_later_key(row) &&
             std::ranges::any_of(row, &Cell::is_numeric);
    };
    if (rows.size() > most_title_rows || has_later_key(rows[header]) ||
        std::ranges::none_of(rows.subspan(header), is_side)) {
      return std::nullopt;
    }
    while (header > 0 && !is_one_cell(rows[header - 1]) &&
           rows[header - 1].size() >= rows[header].size()) {
      --header;
    }
    return header;
  }
};

std::vector<Row> transposed(std::span<const Row> rows) {
  std::vector<Row> columns;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    columns.resize(std::max(columns.size(), rows[r].size()));
    for (std::size_t c = 0; c < rows[r].size(); ++c) {
      if (!rows[r][c].is_filled()) continue;
      columns[c].resize(r, {"", rows[r][c].place});
      columns[c].push_back(rows[r][c]);
    }
  }
  std::erase_if(columns, [](const Row& column) { return column.empty(); });
  return columns;
}

/// A row such as ",(uM),uL" under the header gives the headings their units.
void join_row_of_units(Table& table) {
  std::vector<Column> columns = table.columns;
  bool has_unit = false;
  for (Column& column : columns) {
    const Cell& cell = column.in(table.rows[0]);
    const std::string& text = cell.text;
    if (!cell.is_given() || text == column.head.text || lower(text).starts_with("unit")) continue;
    const std::string unit = text.find_first_of("([") == 0 ? text.substr(1, text.size() - 2) : text;
    column.measure = measure_of_unit(unit);
    // A name such as "X" in the first column is no unit.
    if (column.measure == Measure::words || (column.index == 0 && unit.size() == 1)) return;
    column.unit = agreed_unit(column.unit, unit, cell);
    has_unit = true;
  }
  if (!has_unit) return;
  table.columns = std::move(columns);
  table.rows.erase(table.rows.begin());
}

/// Takes the first of the table's rows as its header.
void take_columns(Table& table, bool is_even) {
  Row header = std::move(table.rows[0]);
  table.rows.erase(table.rows.begin());
  if (table.rows.empty()) header[0].refuse("this table has no values under its header; add some");
  const bool sound = attempt_each(table.rows, [&](const Row& row) {
    while (is_even && header.size() < std::min(row.size(), most_table_columns)) {
      if (table.separator == ',' && row[header.size()].is_numeric()) break;  // as the 5 of 2,5
      header.push_back({"", row[header.size()].place});
    }
    // In delimited text, a stray quote or separator has moved the cells after it.
    for (const Cell& cell : row) {
      if (table.separator != 0 && !cell.fault.empty()) cell.refuse("{1}", cell.fault);
    }
    if (row.size() <= header.size()) return;
    row[header.size()].refuse(
        "this row has more cells than the header; put a value with a comma in quotes, or give "
        "the column a heading");
  });
  if (!sound) throw Refusal::already_reported();
  for (const Cell& cell : header) {
    const bool shows_value = is_digit(cell.text[0]) || cell.text[0] == '(';
    if (!cell.fault.empty() && table.separator == 0 && !shows_value) cell.refuse("{1}", cell.fault);
    const bool has_twin = std::ranges::count(header, cell.text, &Cell::text) > 1;
    table.columns.push_back(
        {table.vocabulary.read(cell.text), table.columns.size(), cell, has_twin});
  }
  if (table.rows.size() > 1 && table.layout != Layout::plates) join_row_of_units(table);
  for (const Row& row : table.rows) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (row[c].is_filled()) table.columns[c].cells.push_back(&row[c]);
    }
  }
}

std::set<std::string> stated_headings(const Node* columns) {
  std::set<std::string> headings;
  if (columns == nullptr) return headings;
  if (columns->entries.empty()) {
    columns->refuse(
        "'columns' must be a map of 'heading: what it holds', as {Dose: concentration}");
  }
  for (const Entry& entry : columns->entries) {
    const bool is_new = headings.insert(composed(entry.key->text)).second;
    if (!is_new && !entry.inherited) entry.key->refuse_twice();
  }
  return headings;
}

}  // namespace

const Cell& Column::in(const Row& row) const {
  static const Cell empty;
  return index < row.size() ? row[index] : empty;
}

Table::Table(const std::string& name, const std::string& bytes, TableKeys keys,
             const TableUse& asked, Documents& owner)
    : use(asked), documents(owner) {
  const HeaderFinder finder{vocabulary, stated_headings(keys.columns)};
  Sheet sheet;
  if (is_workbook(bytes)) {
    sheet = read_workbook(name, bytes, keys.sheet, documents);
  } else if (keys.sheet != nullptr) {
    keys.sheet->refuse("only a workbook has sheets, and this file is text; remove 'sheet'");
  } else {
    const Source& source =
        documents.sources.emplace_back(text_source(name, bytes, documents.diagnostics));
    sheet = read_delimited(source, finder.separator_of(source), SIZE_MAX);
  }
  const Cell start{"", {&documents.sources.back(), 0}};
  const HeaderChoice best = finder.best_in(sheet);
  titles = std::move(sheet.remarks);
  rows = std::move(sheet.rows);
  separator = sheet.separator;
  if (rows.empty() || (best.score == 0 && finder.stated.empty())) {
    start.refuse("this table has no header; start it with a row {1}{2}",
                 use.of_blend ? "of 'name' and each stock's name" : "such as 'name,concentration'",
                 separator == 0 ? ", or choose another 'sheet'" : "");
  }
  if (best.score == 0 && std::ranges::any_of(rows[0], &Cell::is_numeric)) {
    rows.insert(rows.begin(), Row(rows[0].size(), start));
  }
  const auto next = std::ranges::upper_bound(sheet.headers, best.row);
  if (next != sheet.headers.end() && !starts_plate(std::span(rows).subspan(*next), use)) {
    next_table = rows[*next][0].place;
    rows.resize(*next);
  }
  // A table that only looks like a plate has its columns stated one by one.
  const bool is_plate = starts_plate(std::span(rows).subspan(best.row), use) &&
                        !finder.stated.contains(rows[best.row].back().text);
  const auto side = is_plate || best.score == 0 ? std::nullopt : finder.side_start(rows, best.row);
  const auto header = rows.begin() + static_cast<std::ptrdiff_t>(side.value_or(best.row));
  titles.insert(titles.end(), rows.begin(), header);
  layout = is_plate ? Layout::plates : side ? Layout::on_its_side : Layout::upright;
  if (is_plate) rows = unfold_plates(rows, best.row, use);
  if (!is_plate) rows.erase(rows.begin(), header);
  if (side) rows = transposed(rows);
  take_columns(*this, sheet.is_even);
}

}  // namespace synth
