#include "synth/tables/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "synth/quantity/quantity.h"
#include "synth/tables/cell_units.h"
#include "synth/tables/columns.h"
#include "synth/tables/commas.h"
#include "synth/tables/shapes.h"
#include "synth/tables/workbook.h"

namespace synth {
namespace {

using Type = Node::Type;

/// A spreadsheet often ends with a row that sums up the others.
void refuse_totals(const Row& last) {
  const Words labels = {"total", "totals", "grand total", "sum", "mean", "average"};
  for (const Cell& cell : last) {
    if (std::ranges::count(labels, lower(replaced(cell.text, ":", ""))) == 0) continue;
    cell.refuse(
        fmt::format("the row {} seems to sum up the others; remove it, or give it another name",
                    quote(cell.text)));
  }
}

/// In delimited text, a quote that is not closed has moved the cells after it.
void require_closed_quotes(const Table& table, Diagnostics& diagnostics) {
  bool sound = true;
  for (const Row& row : table.rows) {
    const auto broken =
        std::ranges::find_if(row, [](const Cell& cell) { return !cell.fault.empty(); });
    if (broken == row.end()) continue;
    diagnostics.error(broken->place, std::string(broken->fault));
    sound = false;
  }
  if (!sound) throw Refusal::already_reported();
}

void notice_numbers_above(const Table& table, Diagnostics& diagnostics) {
  const auto is_data = [](const Row& row) {
    const auto is_filled = [](const Cell& cell) { return !cell.text.empty(); };
    return std::ranges::count_if(row, is_filled) > 1 && std::ranges::any_of(row, is_numeric);
  };
  if (std::ranges::none_of(table.titles, is_data)) return;
  diagnostics.notice(
      "title",
      fmt::format("The table's header is on line {}, and the values above it were left out.",
                  diagnostic_at(table.header[0].place, "").line));
}

/// Makes the map of each row.
class ItemMaker {
 public:
  ItemMaker(const Table& table, const Columns& columns, Documents& documents)
      : table_(table),
        columns_(columns),
        documents_(documents),
        diagnostics_(documents.diagnostics),
        mark_(decimal_mark_of(table, columns)) {
    for (std::size_t c = 0; c < columns.all.size(); ++c) {
      const Column& column = columns.all[c];
      const std::string key =
          column.role == Role::fluid ? column.name : std::string(key_of(column.role));
      keys_.push_back(column.is_used && column.role != Role::unit && column.role != Role::total
                          ? &documents.add(Type::text, table.header[c].place, key)
                          : nullptr);
    }
  }

  const Node& item_of(const Row& row) {
    Node& item = documents_.add(Type::map, row[0].place);
    Node* fluids = nullptr;
    Node* name = nullptr;
    std::optional<std::size_t> filler;
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (keys_[c] == nullptr || row[c].text.empty()) continue;
      const bool is_fluid = columns_.all[c].role == Role::fluid;
      if (is_fluid && is_dash(row[c].text)) continue;
      if (columns_.all[c].role == Role::name && name != nullptr) {
        name->text += " " + row[c].text;
        continue;
      }
      if (is_fluid && fluids == nullptr) {
        fluids = &documents_.add(Type::map, row[c].place);
        item.entries.push_back({&documents_.add(Type::text, row[c].place,
                                                columns_.in_parts ? "parts" : "concentrations"),
                                fluids});
      }
      if (is_fluid && columns_.in_parts && !filler && !filled_up_to(row[c].text).empty()) {
        filler = c;
        continue;
      }
      Node& value = value_of(row, c);
      if (columns_.all[c].role == Role::name) name = &value;
      (is_fluid ? *fluids : item).entries.push_back({keys_[c], &value});
    }
    if (filler) fluids->entries.push_back({keys_[*filler], &rest_of(row, *filler, *fluids)});
    if (fluids != nullptr && columns_.in_parts) check_totals(row, *fluids);
    return item;
  }

  /// Empty unless some number has taken it.
  [[nodiscard]] std::string unit_from_title() const { return title_unit_.value_or(""); }

 private:
  /// The title is read only if some number needs it.
  const std::string& title_unit() {
    if (!title_unit_) {
      title_unit_.emplace();
      *title_unit_ = unit_in_titles(table_.titles, diagnostics_);
    }
    return *title_unit_;
  }

  std::string unit_of(const Row& row, std::size_t c) {
    const Column& column = columns_.all[c];
    const Cell& cell = row[c];
    if (column.role == Role::name || column.role == Role::droplets ||
        column.role == Role::replicates) {
      return "";
    }
    const bool is_foreign =
        column.role == Role::tolerance || (column.role == Role::volume && !columns_.in_parts);
    // What stands in brackets after a fluid's name may only describe it, as "(5 uM)" or "(NEB)" do.
    const bool is_remark =
        column.role == Role::fluid && !column.unit.empty() &&
        (is_strength(column.unit) ? columns_.in_parts || !cell.unit.empty() || column.units
                                  : is_volume_or_parts(cell.unit) && !unit_named(column.unit));
    std::string unit = agreed_unit(is_remark ? "" : column.unit, is_foreign ? "" : cell.unit, cell);
    const Cell* own = column.units ? filled(row, *column.units) : nullptr;
    if (own != nullptr) {
      if (!own->fault.empty()) own->refuse(std::string(own->fault));
      return agreed_unit(unit, own->text, cell);
    }
    if (!unit.empty() || !column.is_amount() || columns_.in_parts || !lacks_unit(cell.text) ||
        cell.text == "0") {
      return unit;
    }
    if (column.units) {
      diagnostics_.notice(
          "no unit",
          fmt::format("The table's {} has no unit, though other rows have.", quote(cell.text)));
    }
    return title_unit();
  }

  Node& value_of(const Row& row, std::size_t c) {
    const Cell& cell = row[c];
    if (!cell.fault.empty()) cell.refuse(std::string(cell.fault));
    if (cell.is_computed_zero) {
      diagnostics_.notice(
          "zero",
          "A formula's saved result of 0 was read as it is. Some programs save 0 for a formula "
          "that they never worked out; if it is wrong, recalculate the workbook (Ctrl+Alt+F9 in "
          "Excel, Ctrl+Shift+F9 in LibreOffice) and save it.");
    }
    Node& node = documents_.add(Type::text, cell.place, with_unit(cell, unit_of(row, c)));
    node.mark = cell.is_stored_number ? DecimalMark::point : mark_;
    return node;
  }

  /// In the unit of `total`, and whether any part has a unit.
  std::pair<Rational, bool> sum_of(const Node& parts, const Quantity& total) {
    Rational sum;
    bool has_units = false;
    for (const Entry& entry : parts.entries) {
      const Quantity part = read_quantity(*entry.value, "parts", diagnostics_);
      const bool is_measured = part.form == Quantity::Form::measured;
      has_units |= is_measured;
      sum += part.value * (is_measured && total.form == part.form
                               ? Rational(part.unit.size / total.unit.size)
                               : Rational(1));
    }
    return {sum, has_units};
  }

  /// What "to 24 uL" leaves for the fluid of column `c`.
  const Node& rest_of(Row row, std::size_t c, const Node& parts) {
    const std::string written = std::exchange(row[c].text, filled_up_to(row[c].text));
    Node& node = value_of(row, c);
    const Quantity total = read_quantity(node, "parts", diagnostics_);
    const Rational rest = total.value - sum_of(parts, total).first;
    if (rest < 0) {
      node.refuse(
          fmt::format("the other parts already come to more than {} allows", quote(written)));
    }
    node.text = trimmed(mixgraph::short_text(rest) + " " + total.unit.symbol);
    node.mark = DecimalMark::point;
    return node;
  }

  /// Parts that do not come to their row's total lack a fluid, or have a column that is none.
  void check_totals(const Row& row, const Node& parts) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      const Column& column = columns_.all[c];
      const bool is_volume = column.role == Role::volume && column.fit == Fit::final;
      if ((column.role != Role::total && !is_volume) || !is_numeric(row[c]) ||
          !row[c].fault.empty()) {
        continue;
      }
      const Quantity total = read_quantity(value_of(row, c), "total", diagnostics_);
      const auto [sum, has_units] = sum_of(parts, total);
      // Cells that were rounded for show may be off by a little.
      const Rational slack = total.value / 200;
      if ((is_volume && !has_units) || abs(sum - total.value) <= slack) continue;
      row[c].refuse(
          fmt::format("the parts of this row come to {}, and its {} is {}; give the rest a column, "
                      "as of water, or mend the total",
                      mixgraph::short_text(sum), quote(table_.header[c].text), quote(row[c].text)));
    }
  }

  const Table& table_;
  const Columns& columns_;
  Documents& documents_;
  Diagnostics& diagnostics_;
  DecimalMark mark_;
  /// For each column, its key; null if it is left out.
  std::vector<const Node*> keys_;
  std::optional<std::string> title_unit_;
};

Table table_in(std::string name, std::string bytes, const Node* sheet, const Vocabulary& vocabulary,
               const TableUse& use, Documents& documents) {
  Sheet cells;
  if (is_workbook(bytes)) {
    cells = read_workbook(std::move(name), bytes, sheet, documents);
  } else if (sheet != nullptr) {
    sheet->refuse("only a workbook has sheets, and this file is text; remove 'sheet'");
  } else {
    documents.sources.push_back(
        text_source(std::move(name), std::move(bytes), documents.diagnostics));
    cells = read_delimited(documents.sources.back(), vocabulary, use, documents);
  }
  return find_header(std::move(cells), {&documents.sources.back(), 0}, vocabulary, use);
}

void require_rows(const Table& table) {
  if (!table.rows.empty()) return;
  table.header[0].refuse("this table has no values under its header; add a row for each item");
}

/// As "low: concentration 0.5 mM, replicates 2".
std::string item_text(const Node& item) {
  std::string name;
  std::string text;
  const auto add = [&](const Entry& entry) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", entry.key->text, entry.value->text);
  };
  for (const Entry& entry : item.entries) {
    if (entry.value->is_map()) {
      std::ranges::for_each(entry.value->entries, add);
    } else if (entry.key->text == "name") {
      name = entry.value->text + ": ";
    } else {
      add(entry);
    }
  }
  return name + text;
}

}  // namespace

ReadTable read_table(std::string name, std::string bytes, TableKeys keys, const TableUse& use,
                     Documents& documents) {
  // Enough to see that the table means what its author meant.
  constexpr std::size_t shown_items = 3;
  Diagnostics& diagnostics = documents.diagnostics;
  const Vocabulary vocabulary(use, keys.columns);
  Table table = table_in(std::move(name), std::move(bytes), keys.sheet, vocabulary, use, documents);
  require_rows(table);
  if (table.separator != 0) require_closed_quotes(table, diagnostics);
  for (const Cell& heading : table.header) {
    if (!heading.fault.empty() && table.separator == 0 && !is_digit(heading.text[0]) &&
        heading.text[0] != '(') {
      heading.refuse(std::string(heading.fault));
    }
  }
  notice_numbers_above(table, diagnostics);
  reshape(table, vocabulary, use, diagnostics);
  require_rows(table);
  const Columns columns = settle_columns(table, vocabulary, use, diagnostics);
  report_cut_numbers(table, columns, diagnostics);
  ItemMaker maker(table, columns, documents);
  ReadTable read{{}, std::move(table.reading)};
  for (const Row& row : table.rows) {
    diagnostics.attempt([&] { read.items.push_back(&maker.item_of(row)); });
  }
  if (table.rows.size() > 1) diagnostics.attempt([&] { refuse_totals(table.rows.back()); });
  const Source& source = documents.sources.back();
  read.reading.file = std::filesystem::path(source.name).filename().string() +
                      (source.sheet.empty() ? "" : ", sheet " + source.sheet);
  read.reading.items = read.items.size();
  for (const Node* item : read.items | std::views::take(shown_items)) {
    read.reading.first_items.push_back(item_text(*item));
  }
  for (netlist::TableReading::Column& column : read.reading.columns) {
    const bool is_amount =
        column.role == "concentration" || std::ranges::count(use.fluids, column.role) > 0;
    if (is_amount && column.unit.empty()) column.unit = maker.unit_from_title();
  }
  return read;
}

}  // namespace synth
