#include "synth/tables/table.h"

#include <fmt/core.h>

#include <algorithm>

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
      keys_.push_back(column.is_used ? &documents.add(Type::text, table.header[c].place, key)
                                     : nullptr);
    }
  }

  const Node& item_of(const Row& row) {
    Node& item = documents_.add(Type::map, row[0].place);
    Node* fluids = nullptr;
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (keys_[c] == nullptr || row[c].text.empty()) continue;
      const bool is_fluid = columns_.all[c].role == Role::fluid;
      // A dash is how a printed table says "none of it".
      if (is_fluid && (row[c].text == "-" || row[c].text == "–" || row[c].text == "—")) continue;
      if (is_fluid && fluids == nullptr) {
        fluids = &documents_.add(Type::map, row[c].place);
        item.entries.push_back({&documents_.add(Type::text, row[c].place,
                                                columns_.in_parts ? "parts" : "concentrations"),
                                fluids});
      }
      (is_fluid ? *fluids : item).entries.push_back({keys_[c], &value_of(row, c)});
    }
    if (fluids != nullptr && columns_.in_parts) check_totals(row, *fluids);
    return item;
  }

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
    std::string unit = agreed_unit(column.unit, is_foreign ? "" : cell.unit, cell);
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

  const Node& value_of(const Row& row, std::size_t c) {
    const Cell& cell = row[c];
    if (!cell.fault.empty()) cell.refuse(std::string(cell.fault));
    Node& node = documents_.add(Type::text, cell.place, with_unit(cell, unit_of(row, c)));
    node.mark = cell.is_stored_number ? DecimalMark::point : mark_;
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
      Rational sum;
      bool has_units = false;
      for (const Entry& entry : parts.entries) {
        const Quantity part = read_quantity(*entry.value, "parts", diagnostics_);
        has_units |= part.form == Quantity::Form::measured;
        sum += part.value *
               (total.form == Quantity::Form::measured && part.form == Quantity::Form::measured
                    ? Rational(part.unit.size / total.unit.size)
                    : Rational(1));
      }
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

}  // namespace

std::vector<const Node*> read_table(std::string name, std::string bytes, const Node* sheet,
                                    const TableUse& use, Documents& documents) {
  Diagnostics& diagnostics = documents.diagnostics;
  const Vocabulary vocabulary(use);
  Table table = table_in(std::move(name), std::move(bytes), sheet, vocabulary, use, documents);
  require_rows(table);
  if (table.separator != 0) require_closed_quotes(table, diagnostics);
  notice_numbers_above(table, diagnostics);
  reshape(table, vocabulary, use, diagnostics);
  require_rows(table);
  const Columns columns = settle_columns(table, vocabulary, use, diagnostics);
  report_cut_numbers(table, columns, diagnostics);
  ItemMaker maker(table, columns, documents);
  std::vector<const Node*> items;
  for (const Row& row : table.rows) {
    diagnostics.attempt([&] { items.push_back(&maker.item_of(row)); });
  }
  if (table.rows.size() > 1) diagnostics.attempt([&] { refuse_totals(table.rows.back()); });
  return items;
}

}  // namespace synth
