#include "synth/tables/mapping/survey.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>

namespace synth {
namespace {

/// So many numbers tell what a column measures.
constexpr std::size_t surveyed_cells = 100;

/// That of the first cell with a unit. A formula with no result stands for a number.
Measure measure_of_cells(const std::vector<const Cell*>& cells) {
  Measure found = Measure::words;
  const auto may_be_number = [](const Cell* cell) { return is_numeric(*cell); };
  for (const Cell* cell :
       cells | std::views::filter(may_be_number) | std::views::take(surveyed_cells)) {
    const Measure measure = cell->text[0] == '=' ? Measure::bare : measure_of(cell->text);
    if (measure > Measure::bare) return measure;
    found = std::max(found, measure);
  }
  return found;
}

/// Whatever its heading. A letter such as "M" or "X" may be a label.
bool holds_units(const SurveyedColumn& column) {
  const auto first = column.cells | std::views::take(surveyed_cells);
  return std::ranges::all_of(first,
                             [](const Cell* cell) {
                               return is_none(cell->text) ||
                                      measure_of_unit(cell->text) != Measure::words;
                             }) &&
         std::ranges::any_of(
             first, [](const Cell* cell) { return cell->text.size() > 1 && !is_none(cell->text); });
}

/// Lets the cells settle what the heading leaves open, and belie what it says.
void settle_role(SurveyedColumn& column, const TableUse& use) {
  const bool has_unit = column.measure > Measure::bare;
  Role& role = column.role;
  if (role == Role::fluid && !use.of_blend)
    role = column.measure == Measure::volume ? Role::stock : Role::concentration;
  if (role == Role::amount && column.measure == Measure::concentration) role = Role::concentration;
  if (role == Role::amount && column.measure == Measure::ratio) role = Role::dilution;
  if (role == Role::amount && column.measure == Measure::volume) role = Role::volume;
  if (role == Role::reagent && column.has("stock") && has_unit && !is_label(*column.cells[0]))
    role = Role::stock;
  if (!use.of_blend || !column.has_numbers()) return;
  if (role == Role::stock && (column.measure == Measure::volume || column.has("volume vol"))) {
    role = Role::volume;
    column.is_vague = true;
  }
  // "Day 1" and "Tube A" may be targets, and "Stock A" a fluid.
  const bool is_one_of_several =
      (!column.tag.empty() && !column.has("unnamed row col")) || !column.strength.empty();
  const bool holds_labels = role == Role::name || role == Role::bookkeeping ||
                            (role == Role::stock && use.in_parts && !has_unit);
  if (holds_labels && !is_label(*column.cells[0]) && (is_one_of_several || has_unit))
    role = Role::unknown;
}

}  // namespace

Survey::Survey(const Table& surveyed, const Vocabulary& words, std::size_t first, std::size_t end)
    : table(surveyed), vocabulary(words), use(words.use) {
  for (std::size_t c = first; c < end; ++c) {
    SurveyedColumn column{table.headings[c], c};
    for (const Row& row : table.rows) {
      if (const Cell* cell = filled(row, c)) column.cells.push_back(cell);
    }
    if (column.cells.empty()) continue;
    const Measure of_cells = measure_of_cells(column.cells);
    if (column.unit.empty()) column.measure = column.has("parts") ? Measure::volume : of_cells;
    if (column.role == Role::unit && of_cells != Measure::words && !holds_units(column))
      column.role = Role::unknown;
    if (column.role == Role::unknown && of_cells == Measure::words && holds_units(column))
      column.role = Role::unit;
    if (column.role == Role::unit) {
      const auto unit =
          std::ranges::find_if(column.cells, [](const Cell* cell) { return !is_none(cell->text); });
      column.measure = unit == column.cells.end() ? Measure::words : measure_of_unit((*unit)->text);
      if (!columns.empty() && columns.back().measure == Measure::bare &&
          columns.back().role < Role::well && columns.back().role > Role::unit &&
          column.has_numbers()) {
        columns.back().measure = column.measure;
      }
    }
    columns.push_back(std::move(column));
  }
  for (SurveyedColumn& column : columns) settle_role(column, use);
  // A program numbers its rows in a first column with no heading.
  if (columns.size() > 1 && table.header[columns[0].index].text.empty() &&
      columns[0].measure == Measure::bare && is_distinct(columns[0]) &&
      std::ranges::all_of(columns[0].cells, [](const Cell* cell) {
        return std::ranges::all_of(cell->text, is_digit);
      })) {
    columns[0].role = Role::bookkeeping;
  }
}

SurveyedColumns Survey::with(Role role) {
  SurveyedColumns found = where(
      [&](const SurveyedColumn& column) { return column.role == role && column.has_numbers(); });
  std::ranges::stable_sort(found, std::greater(), [](const SurveyedColumn* column) {
    return std::pair(!column->is_vague, column->fit);
  });
  return found;
}

RowGroups Survey::parted(const SurveyedColumn& column, const RowGroups& groups) const {
  std::map<std::pair<std::size_t, std::string_view>, std::size_t> numbers;
  RowGroups finer;
  std::string_view label;
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    if (const Cell* cell = filled(table.rows[r], column.index)) label = cell->text;
    finer.of_row.push_back(
        numbers.try_emplace({groups.of_row.empty() ? 0 : groups.of_row[r], label}, numbers.size())
            .first->second);
  }
  finer.count = numbers.size();
  return finer;
}

bool Survey::is_distinct(const SurveyedColumn& column) const {
  std::set<std::string_view> seen;
  return std::ranges::all_of(column.cells, [&](const Cell* cell) {
    return cell->fault.empty() && seen.insert(cell->text).second;
  });
}

void Survey::doubt(const SurveyedColumn& column, std::string_view cause) {
  if (!first_doubt)
    first_doubt = {table.header[column.index].place,
                   replaced(cause, "{}", table.shown(column.index))};
}

void Survey::take_one(const SurveyedColumns& rivals, Role role) {
  if (rivals.empty()) return;
  rivals[0]->taken = role;
  if (rivals.size() == 1) return;
  doubt(*rivals[1], fmt::format("two columns may be the {}, {} and {{}}", word_of(role),
                                table.shown(rivals[0]->index)));
}

void Survey::take_name() {
  SurveyedColumns names = where([&](const SurveyedColumn& column) {
    const bool may_name =
        column.role == Role::unknown && &column == columns.data() && !column.has_numbers() &&
        (table.header[column.index].text.empty() || table.layout == Table::Layout::on_its_side);
    return column.role == Role::name || column.role == Role::well || may_name;
  });
  std::ranges::stable_sort(names, std::greater(), [](const SurveyedColumn* column) {
    return std::pair(column->role == Role::name, column->fit);
  });
  if (const auto best = std::ranges::find_if(
          names, [&](const SurveyedColumn* column) { return is_distinct(*column); });
      best != names.end()) {
    (*best)->taken = Role::name;
    return;
  }
  // Samples may well repeat, but one well or one name cannot be made twice.
  const auto sure = std::ranges::find_if(names, [](const SurveyedColumn* column) {
    return column->role == Role::well || column->fit == Fit::final;
  });
  if (sure == names.end()) return;
  SurveyedColumns naming = where([](const SurveyedColumn& column) {
    return column.role == Role::bookkeeping && column.has("plate barcode");
  });
  naming.push_back(*sure);
  RowGroups groups;
  for (const SurveyedColumn* column : naming) groups = parted(*column, groups);
  if (groups.count < table.rows.size())
    doubt(**sure, "the column {} names a target twice, as a table of readings does");
  for (const SurveyedColumn& column : columns) {
    if (column.taken && parted(column, groups).count > groups.count) return;
  }
  for (SurveyedColumn* column : naming) column->taken = Role::name;
}

bool Survey::take_series() {
  SurveyedColumns factors = with(Role::factor);
  if (factors.empty()) factors = with(Role::dilution);
  const SurveyedColumns counts = with(Role::count);
  const SurveyedColumns ends = with(Role::to);
  SurveyedColumns tops = where([](const SurveyedColumn& column) {
    return column.has_numbers() &&
           (column.role == Role::from ||
            (column.role == Role::stock && column.has("start starting initial")));
  });
  if (tops.empty() && !counts.empty() && !factors.empty()) {
    tops = with(Role::concentration);
    if (!tops.empty())
      doubt(*tops[0], "the column {} may be the top dose of a series, or the only dose");
  }
  if (tops.empty() || (counts.empty() && (factors.empty() || ends.empty()))) return false;
  if (factors.empty() && ends.empty()) {
    table.header[counts[0]->index].refuse(
        fmt::format("with {} and {} each row is a series; add a column 'Fold' for its steps",
                    table.shown(tops[0]->index), table.shown(counts[0]->index)));
  }
  if (factors.empty())
    doubt(*counts[0], "no column is the fold of the series, so its {} would be evenly spaced");
  take_one(tops, Role::from);
  take_one(counts, Role::count);
  take_one(factors, Role::factor);
  take_one(ends, Role::to);
  return true;
}

}  // namespace synth
