#include "synth/tables/mapping/survey.h"

#include <fmt/core.h>

#include <ranges>

namespace synth {
namespace {

/// So many cells tell what a column measures.
constexpr std::size_t surveyed_cells = 100;

/// That of the first number with a unit. A formula with no result stands for a number.
Measure measure_of_cells(const Column& column) {
  Measure found = Measure::words;
  const auto may_be_number = [](const Cell* cell) { return is_numeric(*cell); };
  auto numbers = column.cells | std::views::filter(may_be_number);
  for (const Cell* cell : numbers | std::views::take(surveyed_cells)) {
    if (column.role == Role::reagent && is_label(*cell)) continue;
    const Measure measure = cell->text[0] == '=' ? Measure::bare : measure_of(cell->text);
    if (measure > Measure::bare) return measure;
    found = std::max(found, measure);
  }
  return found;
}

/// Whatever its heading. "X" may be a label, and "AM" someone's initials.
bool holds_units(const Column& column) {
  bool is_sure = false;
  for (const Cell* cell : column.cells | std::views::take(surveyed_cells)) {
    if (is_none(cell->text)) continue;
    if (measure_of_unit(cell->text) == Measure::words) return false;
    is_sure |= cell->text.size() > 2 || is_one_of(cell->text, "mM uM nM pM mL uL nL");
  }
  return is_sure;
}

/// Lets the cells settle what the heading leaves open, and belie what it says.
void settle_role(Column& column, const TableUse& use) {
  const bool has_unit = column.measure > Measure::bare;
  const bool is_volume = column.measure == Measure::volume;
  Role& role = column.role;
  if (role == Role::fluid && !use.of_blend) role = is_volume ? Role::stock : Role::concentration;
  if (role == Role::amount && column.measure == Measure::concentration) role = Role::concentration;
  if (role == Role::amount && column.measure == Measure::ratio) role = Role::dilution;
  if (role == Role::amount && is_volume) role = Role::volume;
  if (role == Role::reagent && column.has("stock") && has_unit) role = Role::stock;
  if (!use.of_blend || !column.has_numbers() || is_label(*column.cells[0])) return;
  if ((role == Role::stock || role == Role::dilution) && (is_volume || column.has("volume vol"))) {
    role = Role::volume;
    column.is_vague = true;
  }
  // "Day 1" and "Tube A" may be targets.
  const bool is_tagged = !column.tag.empty() && !column.has("unnamed row col column h c s");
  const bool is_label_role = role == Role::name || role == Role::bookkeeping;

  if (is_label_role && (is_tagged || has_unit || !column.strength.empty())) role = Role::unknown;
}

}  // namespace

bool Column::is_distinct() const {
  std::set<std::string_view> seen;
  const auto is_new = [&](const Cell* cell) { return seen.insert(cell->text).second; };
  return std::ranges::all_of(cells, is_new);
}

bool Column::may_be_amount() const {
  const bool is_key = role >= Role::tolerance && role <= Role::replicates;
  return has_numbers() && role < Role::stock && role != Role::unit && !is_naming() && !is_key;
}

Survey::Survey(const Table& surveyed, const Vocabulary& words, std::size_t first, std::size_t end)
    : table(surveyed), vocabulary(words), use(words.use) {
  for (std::size_t c = first; c < end; ++c) {
    Column column{table.headings[c], c};
    for (const Row& row : table.rows) {
      if (const Cell* cell = filled(row, c)) column.cells.push_back(cell);
    }
    if (column.cells.empty()) continue;
    const Measure own = measure_of_cells(column);
    if (column.unit.empty()) column.measure = column.has("parts") ? Measure::volume : own;
    if (column.role == Role::unit && own != Measure::words) column.role = Role::unknown;
    if (column.role > Role::unit && column.role != Role::stock && holds_units(column)) {
      column.role = Role::unit;
    }
    if (column.role == Role::unit || column.has_numbers()) headed.push_back({c, column.role});
    columns.push_back(std::move(column));
  }
  for (Column& column : columns) {
    const auto units = column.measure == Measure::bare ? units_for(column) : std::nullopt;
    if (units && column.role < Role::well && column.role > Role::unit) {
      column.measure = std::max(measure_of_units(table, *units), Measure::bare);
    }
    settle_role(column, use);
  }
  // A first column may number the rows. In a blend it may be a fluid, unless it has no heading.
  if (columns.size() < 2 || columns[0].role != Role::unknown || !columns[0].is_distinct()) return;
  const std::vector<const Cell*>& cells = columns[0].cells;
  const bool counts = cells[0]->text == "1" && cells.back()->text == std::to_string(cells.size());
  const bool is_mute = columns[0].name.empty() && std::ranges::all_of(cells.back()->text, is_digit);
  if (is_mute || (counts && !use.of_blend && columns[0].unit.empty())) {
    columns[0].role = Role::bookkeeping;
  }
}

Columns Survey::where(const std::function<bool(const Column&)>& test) {
  Columns found;
  for (Column& column : columns) {
    if (!column.taken && !column.is_left_out && test(column)) found.push_back(&column);
  }
  return found;
}

Columns Survey::with(Role role) {
  Columns found = where([&](const Column& one) { return one.role == role && one.has_numbers(); });
  const auto sureness = [](const Column* one) { return std::pair(!one->is_vague, one->fit); };
  std::ranges::stable_sort(found, std::greater(), sureness);
  return found;
}

Columns Survey::taken_as(Role role) {
  Columns found;
  for (Column& column : columns) {
    if (column.taken == role) found.push_back(&column);
  }
  return found;
}

std::optional<std::size_t> Survey::units_for(const Column& column) const {
  return units_of({column.index, column.taken.value_or(column.role)}, headed, table, vocabulary);
}

RowGroups Survey::parted(const Column& column, const RowGroups& groups) const {
  std::map<std::pair<std::size_t, std::string_view>, std::size_t> numbers;
  RowGroups finer;
  std::string_view label;
  for (std::size_t r = 0; r < table.rows.size(); ++r) {
    if (const Cell* cell = filled(table.rows[r], column.index)) label = cell->text;
    const std::size_t group = groups.of_row.empty() ? 0 : groups.of_row[r];
    finer.of_row.push_back(numbers.try_emplace({group, label}, numbers.size()).first->second);
  }
  finer.count = numbers.size();
  return finer;
}

void Survey::doubt(const Column& column, std::string_view cause) {
  if (first_doubt) return;
  first_doubt = {table.header[column.index].place,
                 replaced(cause, "{}", table.shown(column.index))};
}

void Survey::take_one(const Columns& rivals, Role role) {
  if (!rivals.empty()) rivals[0]->taken = role;
  if (rivals.size() < 2) return;
  const std::string first = table.shown(rivals[0]->index);
  doubt(*rivals[1], fmt::format("two columns may be the {}, {} and {{}}", word_of(role), first));
}

void Survey::take_name() {
  Columns names = where([&](const Column& one) {
    const bool is_mute =
        table.header[one.index].text.empty() || table.layout == Layout::on_its_side;
    return one.is_naming() || (is_mute && &one == columns.data() && !one.has_numbers());
  });
  if (table.layout == Layout::plates) names = {columns.data()};
  const auto sureness = [](const Column* one) {
    return std::pair(one->role == Role::name, one->fit);
  };
  std::ranges::stable_sort(names, std::greater(), sureness);
  if (const auto best = std::ranges::find_if(names, &Column::is_distinct); best != names.end()) {
    return take_one({*best}, Role::name);
  }
  // Samples may well repeat, but one well or one name cannot be made twice.
  std::erase_if(
      names, [](const Column* one) { return one->role != Role::well && one->fit != Fit::final; });
  if (names.empty()) return;
  Columns naming =
      where([](const Column& one) { return one.has("plate barcode") && !one.has("source"); });
  naming.push_back(names[0]);
  RowGroups groups;
  for (const Column* column : naming) groups = parted(*column, groups);
  if (groups.count < table.rows.size()) doubt(*names[0], "the column {} names a target twice");
  const auto differs = [&](const Column& one) {
    return one.taken && parted(one, groups).count > groups.count;
  };
  if (std::ranges::any_of(columns, differs)) return;
  for (Column* column : naming) column->taken = Role::name;
}

bool Survey::take_series() {
  const Columns ends = with(Role::to);
  Columns counts = with(Role::count);
  Columns factors = where([](const Column& one) { return one.role == Role::factor; });
  if (factors.empty()) factors = with(Role::dilution);
  Columns tops = where([](const Column& one) {
    const bool starts = one.role == Role::stock && one.has("start starting initial");
    return one.has_numbers() && (one.role == Role::from || starts);
  });
  if (counts.empty()) {
    counts = where([](const Column& one) { return one.words == "doses" && one.unit.empty(); });
  }
  if (tops.empty() && !with(Role::count).empty() && !factors.empty()) {
    tops = with(Role::concentration);
    if (!tops.empty()) {
      doubt(*tops[0], "the column {} may be the top dose of a series, or the only dose");
    }
  }
  if (tops.empty() || (factors.empty()  ? with(Role::count)
                       : counts.empty() ? ends
                                        : counts)
                          .empty()) {
    return false;
  }
  if (factors.empty()) doubt(*counts[0], "by {} each row is a series, and no column is its 'Fold'");
  take_one(tops, Role::from);
  take_one(counts, Role::count);
  take_one(factors, Role::factor);
  take_one(ends, Role::to);
  return true;
}

}  // namespace synth
