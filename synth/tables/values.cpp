// The cells of a block as the values of a spec.
#include "synth/tables/apply.h"

namespace synth {
namespace {

/// In a column of dilutions, "1/8", "8" and "8x" are all 1 in 8.
std::string as_dilution(const std::string& text) {
  if (is_one_of(lower(text), "neat undiluted")) return "1 in 1";
  std::string number = lower(plain_spelling(text));
  for (const std::string_view ending : {"x", "fold", "-", " "}) {
    if (number.ends_with(ending)) number.resize(number.size() - ending.size());
  }
  const std::optional<Quantity> read = lacks_unit(number) ? quantity_in(number) : std::nullopt;
  if (!read || read->value == 0) return text;
  if (read->form == Quantity::Form::fraction) return replaced(number, "/", " in ");
  return read->value < 1 ? number + " of stock" : "1 in " + number;
}

}  // namespace

BlockValues::BlockValues(const Table& table, const Block& block)
    : table_(table), mark_(decimal_mark_of(table, block)), units_(table.columns.size()) {
  for (const Mapped& one : block) {
    units_[one->index] = units_of(one, block, table);
    in_parts_ |= one.role == Role::fluid && (one->measure == Measure::volume || one->has("VOLUME"));
  }
  for (const Mapped& one : block) {
    if (one.role != Role::unit || std::ranges::count(units_, one.column) > 0) continue;
    one->refuse("the units in {} are those of no column that is read; head it as 'Conc unit'");
  }
}

bool BlockValues::counts_parts(const Mapped& column) const {
  return column.role == Role::volume ||
         (in_parts_ && (column.role == Role::fluid || column.role == Role::concentration));
}

/// `unit` is that of the row's reagent.
std::string BlockValues::unit_of(const Cell& cell, const Row& row, const Mapped& column,
                                 std::string unit) {
  const Column* units = units_[column->index];
  unit = agreed_unit(column.unit.empty() ? column->unit : column.unit, unit, cell);
  if (units != nullptr && units->in(row).is_given()) {
    unit = agreed_unit(unit, plain(units->in(row)).text, cell);
  }
  if (!lacks_unit(cell.text) || cell.text == "0" || !column.unit.empty()) return unit;
  const bool is_own_dose =
      is_dose(column.role) && table_.layout != Layout::plates && !table_.use.of_blend;
  if (column->is_scaled || (unit.empty() && is_own_dose && !column->strength.empty())) {
    column->refuse("{} does not give one plain unit; write each value with its unit, or say '" +
                   column.word() + " in' the unit under 'columns'");
  }
  if (!unit.empty() || !is_dose(column.role) || counts_parts(column)) return unit;
  if (units != nullptr) {
    cell.place.notice("no unit", "The table's {} has no unit, though others have.",
                      quote(cell.text));
  }
  if (!title_unit_) {
    title_unit_.emplace();  // so that a title is refused only once
    *title_unit_ = unit_in_titles(table_.titles, table_.documents.diagnostics);
  }
  return *title_unit_;
}

const Node& BlockValues::plain(const Cell& cell) {
  if (!cell.fault.empty()) cell.refuse("{1}", cell.fault);
  if (cell.is_computed_zero) {
    cell.place.notice(
        "zero",
        "A formula's saved result of 0 was read as it is. Some programs save 0 for a formula "
        "that they never worked out; if it is wrong, recalculate the workbook (Ctrl+Alt+F9 in "
        "Excel, Ctrl+Shift+F9 in LibreOffice) and save it.");
  }
  Node& node = table_.documents.add(Node::Type::text, cell.place, cell.text);
  node.mark = cell.is_stored_number ? DecimalMark::point : mark_;
  return node;
}

const Node& BlockValues::read(const Cell& cell, const Row& row, const Mapped& column,
                              const std::string& own_unit) {
  const Role role = column.role;
  const auto one = [&](std::string text) -> const Node& {
    Cell part = cell;
    part.text = role == Role::dilution ? as_dilution(text) : std::move(text);
    if (role == Role::factor && lower(part.text).ends_with('x')) part.text.pop_back();
    const bool has_unit = is_dose(role) || (role >= Role::volume && role <= Role::tolerance);
    return plain(has_unit ? with_unit(part, unit_of(part, row, column, own_unit)) : part);
  };
  const bool may_be_list =
      role == Role::concentration || role == Role::dilution || role == Role::fluid;
  const auto doses = listed_amounts(may_be_list ? cell.text : std::string_view(), mark_);
  const std::size_t comma = table_.separator == ',' ? cell.text.find(',') : std::string::npos;
  if (doses.empty() && comma != std::string::npos && cell.text.size() - comma != 4 &&
      lacks_unit(cell.text) && column->has("doses concentrations concs")) {
    cell.refuse("{0} may be one dose or two; use a decimal point, or a space after the comma");
  }
  if (doses.empty()) return one(cell.text);
  Node& list = table_.documents.add(Node::Type::list, cell.place, cell.text);
  for (const std::string& dose : doses) list.items.push_back(&one(dose));
  return list;
}

std::string BlockValues::unit_text(const Mapped& column) const {
  if (const Column* units = units_[column->index]) return "as in " + units->numbered();
  if (!column.unit.empty() || column.role <= Role::unit) return column.unit;
  return column->unit.empty() && is_dose(column.role) ? title_unit_.value_or("") : column->unit;
}

}  // namespace synth
