#include "synth/tables/values.h"

#include <fmt/core.h>

#include <algorithm>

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

BlockValues::BlockValues(const Table& table, const Block& block, const Vocabulary& vocabulary,
                         Documents& documents)
    : table_(table),

      vocabulary_(vocabulary),
      documents_(documents),
      mark_(decimal_mark_of(table, block)),
      in_parts_(vocabulary.use.in_parts || std::ranges::any_of(block, [&](const Mapped& column) {
                  const Heading& heading = table.headings[column.column];
                  return column.role == Role::fluid &&
                         (heading.measure == Measure::volume || heading.has("volume vol"));
                })) {
  std::set<std::size_t> used;
  for (const Mapped& column : block) {
    if (const auto units = units_of(column, block, table, vocabulary)) {
      used.insert(units_[column.column] = *units);
    }
  }
  for (const Mapped& column : block) {
    if (column.role != Role::unit || used.contains(column.column)) continue;
    table.header[column.column].refuse(fmt::format(
        "the units in {} are those of no column that is read; head it as 'Conc unit', or remove it",
        table.shown(column.column)));
  }
}

bool BlockValues::counts_parts(const Mapped& column) const {
  return column.role == Role::volume ||
         (in_parts_ && (column.role == Role::fluid || column.role == Role::concentration));
}

std::string BlockValues::unit_of(const Cell& cell, const Row& row, const Mapped& column,
                                 const std::string& own_unit) {
  const Heading& heading = table_.headings[column.column];
  std::string unit = agreed_unit(column.unit.empty() ? heading.unit : column.unit, own_unit, cell);
  const auto units = units_.find(column.column);
  if (const Cell* given = units != units_.end() ? filled(row, units->second) : nullptr;
      given != nullptr && !is_none(given->text)) {
    unit = agreed_unit(unit, plain(*given).text, cell);
  }
  if (!lacks_unit(cell.text) || cell.text == "0" || !column.unit.empty()) return unit;
  const bool is_own_dose = is_dose(column.role) && column.role != Role::fluid &&
                           table_.layout != Layout::plates && !vocabulary_.use.of_blend;
  if (heading.is_scaled || (unit.empty() && is_own_dose && !heading.strength.empty())) {
    table_.header[column.column].refuse(
        fmt::format("{} does not give one plain unit; write each value with its unit, or say '{} "
                    "in' the unit under 'columns'",
                    table_.shown(column.column), column.word()));
  }
  if (!unit.empty() || !is_dose(column.role) || counts_parts(column)) return unit;
  if (units != units_.end()) {
    documents_.diagnostics.notice(
        "no unit",
        fmt::format("The table's {} has no unit, though other rows have.", quote(cell.text)));
  }
  if (!title_unit_) {
    title_unit_.emplace();
    *title_unit_ = unit_in_titles(table_.titles, documents_.diagnostics);
  }
  return *title_unit_;
}

const Node& BlockValues::plain(const Cell& cell) {
  if (!cell.fault.empty()) cell.refuse(std::string(cell.fault));
  if (cell.is_computed_zero) {
    documents_.diagnostics.notice(
        "zero",
        "A formula's saved result of 0 was read as it is. Some programs save 0 for a formula "
        "that they never worked out; if it is wrong, recalculate the workbook (Ctrl+Alt+F9 in "
        "Excel, Ctrl+Shift+F9 in LibreOffice) and save it.");
  }
  Node& node = documents_.add(Node::Type::text, cell.place, cell.text);
  node.mark = cell.is_stored_number ? DecimalMark::point : mark_;
  return node;
}

const Node& BlockValues::read(const Cell& cell, const Row& row, const Mapped& column,
                              const std::string& own_unit) {
  const bool may_be_list = column.role == Role::concentration || column.role == Role::fluid ||
                           column.role == Role::dilution;
  const auto one = [&](std::string text) -> const Node& {
    Cell part = cell;
    part.text = std::move(text);
    if (column.role == Role::dilution) part.text = as_dilution(part.text);
    if (column.role == Role::factor && lower(part.text).ends_with('x')) part.text.pop_back();
    if (is_dose(column.role) || (column.role >= Role::volume && column.role <= Role::tolerance)) {
      part.text = with_unit(part, unit_of(part, row, column, own_unit));
    }
    return plain(part);
  };
  const std::vector<std::string> doses =
      may_be_list ? listed_amounts(cell.text, mark_) : std::vector<std::string>();
  const std::size_t comma = cell.text.find(',');
  const bool may_be_two = table_.separator == ',' && comma != std::string::npos &&
                          lacks_unit(cell.text) && cell.text.size() - comma != 4;
  if (doses.empty() && may_be_two &&
      table_.headings[column.column].has("doses concentrations concs")) {
    cell.refuse(quote(cell.text) +
                " may be one dose or two; use a decimal point, or a space after the comma");
  }
  if (doses.empty()) return one(cell.text);
  Node& list = documents_.add(Node::Type::list, cell.place, cell.text);
  for (const std::string& dose : doses) list.items.push_back(&one(dose));
  return list;
}

std::string BlockValues::unit_text(const Mapped& column) const {
  if (units_.contains(column.column)) {
    return fmt::format("as in column {}", units_.at(column.column) + 1);
  }
  if (!column.unit.empty() || column.role <= Role::unit) return column.unit;
  const std::string& unit = table_.headings[column.column].unit;
  return unit.empty() && is_dose(column.role) ? title_unit_.value_or("") : unit;
}

}  // namespace synth
