#include "synth/tables/mapping/survey.h"

#include <ranges>

namespace synth {
namespace {

/// So many cells tell what a column measures.
constexpr std::size_t surveyed_cells = 100;

/// That of the first number with a unit. A formula with no result stands for a number.
Measure measure_of_cells(const Column& column) {
  Measure found = Measure::words;
  auto numbers = column.cells | std::views::filter(&Cell::is_numeric);
  for (const Cell* cell : numbers | std::views::take(surveyed_cells)) {
    if (column.role == Role::reagent && cell->is_label()) continue;
    found = std::max(found, cell->text[0] == '=' ? Measure::bare : measure_of(cell->text));
    if (found > Measure::bare) break;
  }
  return found;
}

/// Whatever its heading. "X" may be a label, and "AM" someone's initials.
bool holds_units(const Column& column) {
  bool is_sure = false;
  for (const Cell* cell : column.cells | std::views::take(surveyed_cells)) {
    if (!cell->is_given()) continue;
    if (measure_of_unit(cell->text) == Measure::words) return false;
    is_sure |= cell->text.size() > 2 || is_one_of(cell->text, "mM uM nM pM mL uL nL");
  }
  return is_sure;
}

/// Lets the cells settle what the heading leaves open, and belie what it says.
void settle_role(Surveyed& column, const TableUse& use) {
  const bool has_unit = column.measure > Measure::bare;
  Role& role = column.role;
  if (role == Role::fluid && !use.of_blend) {
    role = column.is_volume() ? Role::stock : Role::concentration;
  }
  if (role == Role::total && !use.of_blend && column.is_volume()) column.fit = Fit::final;
  if (role == Role::total && column.fit == Fit::final) role = Role::volume;
  if (role == Role::amount && column.measure == Measure::concentration) role = Role::concentration;
  if (role == Role::amount && column.measure == Measure::ratio) role = Role::dilution;
  if (role == Role::amount && column.is_volume()) role = Role::volume;
  if (role == Role::reagent && column.has("stock") && has_unit) role = Role::stock;
  if (!use.of_blend || !column.has_numbers() || column.cells[0]->is_label()) return;
  const bool is_pipetted = column.is_volume() || column.has("VOLUME");
  if ((role == Role::stock || role == Role::dilution) && is_pipetted) {
    role = Role::volume;
    column.is_vague = true;
  }
  // "Day 1" and "Tube A" may be targets.
  const bool is_tagged = !column.tag.empty() && !column.has("unnamed row col column h c s");
  const bool is_label_role = role == Role::name || role == Role::bookkeeping;
  if (is_label_role && (is_tagged || has_unit || !column.strength.empty())) role = Role::unknown;
}

}  // namespace

bool Surveyed::is_distinct() const {
  std::set<std::string_view> seen;
  return std::ranges::all_of(cells, [&](auto* cell) { return seen.insert(cell->text).second; });
}

bool Surveyed::may_be_amount() const {
  const bool is_key = role >= Role::tolerance && role <= Role::replicates;
  return has_numbers() && role < Role::stock && role != Role::unit && !is_naming() && !is_key;
}

Survey::Survey(const Table& surveyed, std::size_t first, std::size_t end) : table(surveyed) {
  for (const Column& source : std::span(table.columns).subspan(first, end - first)) {
    if (source.cells.empty()) continue;
    Surveyed& column = columns.emplace_back(Surveyed{source});
    Role& role = column.role;
    const Measure own = measure_of_cells(column);
    if (column.unit.empty()) column.measure = column.has("parts") ? Measure::volume : own;
    if (role == Role::unit && own != Measure::words) role = Role::unknown;
    if (role > Role::unit && role != Role::stock && holds_units(column)) role = Role::unit;
    if (role == Role::unit || column.has_numbers()) as_headed.push_back({&source, role});
  }
  for (Surveyed& column : columns) {
    const Column* units = column.is_bare() ? units_for(column) : nullptr;
    if (units != nullptr) column.measure = std::max(measure_of_units(*units), Measure::bare);
    settle_role(column, use);
  }
  // A first column may number the rows. In a blend it may be a fluid, unless it has no heading.
  if (columns.size() < 2 || columns[0].role != Role::unknown || !columns[0].is_distinct()) return;
  Surveyed& lead = columns[0];
  const std::string& last = lead.cells.back()->text;
  const bool counts = lead.cells[0]->text == "1" && last == std::to_string(lead.cells.size());
  const bool is_mute = lead.name.empty() && std::ranges::all_of(last, is_digit);
  if (is_mute || (counts && !use.of_blend && lead.unit.empty())) lead.role = Role::bookkeeping;
}

Columns Survey::where(const std::function<bool(const Surveyed&)>& test) {
  Columns found;
  for (Surveyed& column : columns) {
    if (!column.taken && !column.is_left_out && test(column)) found.push_back(&column);
  }
  return found;
}

Columns Survey::with(Role role) {
  Columns found = where([&](auto& one) { return one.role == role && one.has_numbers(); });
  const auto sureness = [](auto* one) { return std::pair(!one->is_vague, one->fit); };
  std::ranges::stable_sort(found, std::greater(), sureness);
  return found;
}

Columns Survey::taken_as(Role role) {
  Columns found;
  for (Surveyed& column : columns) {
    if (column.taken == role) found.push_back(&column);
  }
  return found;
}

const Column* Survey::units_for(const Surveyed& column) const {
  const Mapped owner{&table.columns[column.index], column.taken.value_or(column.role)};
  return units_of(owner, as_headed, table);
}

RowGroups Survey::parted(const Column& column, const RowGroups& groups) const {
  std::map<std::pair<std::size_t, std::string_view>, std::size_t> numbers;
  RowGroups finer;
  std::string_view label;
  for (const Row& row : table.rows) {
    if (column.in(row).is_filled()) label = column.in(row).text;
    const std::size_t group = groups.of_row.empty() ? 0 : groups.of_row[finer.of_row.size()];
    finer.of_row.push_back(numbers.try_emplace({group, label}, numbers.size()).first->second);
  }
  finer.count = numbers.size();
  return finer;
}

void Survey::doubt(const Column& column, std::string_view cause) {
  if (!first_doubt) first_doubt.emplace(column.head.place, replaced(cause, "{}", column.shown()));
}

void Survey::take_one(const Columns& rivals, Role role) {
  if (!rivals.empty()) rivals[0]->taken = role;
  if (rivals.size() < 2) return;
  doubt(*rivals[1],
        fmt::format("two columns may be the {}, {} and {{}}", word_of(role), rivals[0]->shown()));
}

void Survey::take_name() {
  Columns names = where([&](const Surveyed& one) {
    const bool is_mute = !one.head.is_filled() || table.layout == Layout::on_its_side;
    return one.is_naming() || (is_mute && &one == columns.data() && !one.has_numbers());
  });
  if (table.layout == Layout::plates) names = {columns.data()};
  const auto sureness = [](auto* one) { return std::pair(one->role == Role::name, one->fit); };
  std::ranges::stable_sort(names, std::greater(), sureness);
  const auto best = std::ranges::find_if(names, &Surveyed::is_distinct);
  if (best != names.end()) return take_one({*best}, Role::name);
  // Samples may well repeat, but one well or one name cannot be made twice.
  std::erase_if(names, [](auto* one) { return one->role != Role::well && one->fit != Fit::final; });
  if (names.empty()) return;
  Columns naming = where([](auto& one) { return one.has("plate barcode") && !one.has("source"); });
  naming.push_back(names[0]);
  RowGroups groups;
  for (const Column* column : naming) groups = parted(*column, groups);
  if (groups.count < table.rows.size()) doubt(*names[0], "the column {} names a target twice");
  for (const Surveyed& column : columns) {
    if (column.taken && parted(column, groups).count > groups.count) return;
  }
  for (Surveyed* column : naming) column->taken = Role::name;
}

bool Survey::take_series() {
  const Columns ends = with(Role::to);
  Columns counts = with(Role::count);
  Columns factors = headed(Role::factor).empty() ? with(Role::dilution) : headed(Role::factor);
  Columns tops = where([](const Surveyed& one) {
    const bool starts = one.role == Role::stock && one.has("start starting initial");
    return one.has_numbers() && (one.role == Role::from || starts);
  });
  if (tops.empty() && !counts.empty() && !factors.empty() && has(Role::concentration)) {
    tops = with(Role::concentration);
    doubt(*tops[0], "the column {} may be the top dose of a series, or the only dose");
  }
  if (counts.empty() && !factors.empty()) {
    counts = where([](auto& one) { return one.words == "doses" && one.unit.empty(); });
  }
  if (tops.empty() || (counts.empty() && (factors.empty() || ends.empty()))) return false;
  if (factors.empty()) doubt(*counts[0], "by {} each row is a series, and no column is its 'Fold'");
  take_one(tops, Role::from);
  take_one(counts, Role::count);
  take_one(factors, Role::factor);
  take_one(ends, Role::to);
  return true;
}

}  // namespace synth
