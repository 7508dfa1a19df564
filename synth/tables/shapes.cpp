#include "synth/tables/shapes.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <optional>
#include <set>

#include "synth/quantity/units.h"
#include "synth/tables/cell_units.h"
#include "synth/tables/columns.h"
#include "synth/tables/plate.h"

namespace synth {
namespace {

/// Builds a table from cells that each know their item and their heading.
class Pivot {
 public:
  Pivot(Place start, Diagnostics& diagnostics)
      : header_{{"name", start}}, diagnostics_(diagnostics) {}

  void put(const Cell& item, const Cell& heading, Cell value) {
    const auto [row, is_new_row] = row_of_.try_emplace(composed(item.text), rows_.size());
    if (is_new_row) rows_.push_back({item});
    const auto [column, is_new] = column_of_.try_emplace(composed(heading.text), header_.size());
    if (is_new) header_.push_back(heading);
    require_table_size(rows_.size(), rows_.size() * header_.size(), value.place, diagnostics_);
    Row& cells = rows_[row->second];
    if (cells.size() <= column->second) cells.resize(column->second + 1, {"", item.place});
    if (!cells[column->second].text.empty()) {
      value.refuse(
          fmt::format("{} has two values for {}; keep one", quote(item.text), quote(heading.text)));
    }
    cells[column->second] = std::move(value);
  }

  /// For a value that each row of an item may repeat.
  void put_again(const Cell& item, const Cell& heading, const Cell& value) {
    const auto row = row_of_.find(composed(item.text));
    const auto column = column_of_.find(composed(heading.text));
    const bool is_known = row != row_of_.end() && column != column_of_.end();
    const Cell* former = is_known ? filled(rows_[row->second], column->second) : nullptr;
    if (former == nullptr || former->text != value.text) put(item, heading, value);
  }

  void replace(Table& table) {
    table.header = std::move(header_);
    table.rows = std::move(rows_);
  }

 private:
  Row header_;
  std::vector<Row> rows_;
  std::map<std::string, std::size_t> row_of_;
  std::map<std::string, std::size_t> column_of_;
  Diagnostics& diagnostics_;
};

void unfold_plates(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                   Diagnostics& diagnostics) {
  Pivot pivot(table.header[0].place, diagnostics);
  std::vector<Row> rows = std::move(table.rows);
  rows.insert(rows.begin(), table.header);
  if (use.of_blend && !table.titles.empty()) {
    rows.insert(rows.begin(), table.titles.back());
  }
  const std::vector<Plate> plates = read_plates(rows, use);
  if (!use.of_blend && plates.size() > 1) {
    plates[1].caption.refuse("a second plate starts here; give each a file or a sheet of its own");
  }
  for (const Plate& plate : plates) {
    Cell heading = plate.caption;
    if (!use.of_blend) {
      table.titles.push_back({{"in " + heading.text, heading.place}});
      heading.text = "concentration";
    } else if (vocabulary.read(heading.text).role != Role::fluid &&
               (!use.in_parts || heading.text.empty() || is_numeric(heading))) {
      heading.refuse(
          "a blend has a plate for each stock; write the stock's name in this one's corner, or "
          "above it");
    } else {
      std::erase_if(table.titles, [&](const Row& title) {
        return title.back().place.offset == heading.place.offset;
      });
    }
    for (const Well& well : plate.wells) {
      pivot.put({well.name, well.cell.place}, heading, well.cell);
    }
  }
  pivot.replace(table);
}

/// A row such as ",(uM),uL" gives the headings their units.
void join_row_of_units(Table& table) {
  if (table.rows.size() < 2) return;
  const Row& row = table.rows[0];
  std::vector<std::string> units(table.header.size());
  for (std::size_t c = 0; c < std::min(row.size(), units.size()); ++c) {
    std::string text = row[c].text;
    if (text.empty() || text == "-" || text == table.header[c].text ||
        lower(text).starts_with("unit")) {
      continue;
    }
    if (text.find_first_of("([") == 0) text = text.substr(1, text.size() - 2);
    // A name such as "X" in the first column is no unit.
    if (!unit_named(text) || (c == 0 && text.size() == 1)) return;
    units[c] = text;
  }
  if (std::ranges::all_of(units, &std::string::empty)) return;
  for (std::size_t c = 0; c < units.size(); ++c) table.header[c].unit = units[c];
  table.rows.erase(table.rows.begin());
}

void require_heading_for_each_cell(Table& table, Diagnostics& diagnostics) {
  std::erase_if(table.rows, [&](const Row& row) {
    // In a workbook no cell can have slipped into the next column.
    while (table.separator == 0 && table.header.size() < std::min(row.size(), max_table_columns)) {
      table.header.push_back({"", row[table.header.size()].place});
    }
    if (row.size() <= table.header.size()) return false;
    diagnostics.error(
        row[table.header.size()].place,
        "this row has more cells than the header; put a value with a comma in quotes, "
        "or give the column a heading");
    return true;
  });
  if (table.rows.empty()) throw Refusal::already_reported();
}

/// A kit's insert has a column for each tube, and a row for the concentration.
void turn_row_of_concentrations(Table& table, const Vocabulary& vocabulary,
                                Diagnostics& diagnostics) {
  constexpr std::size_t max_keys = 20;
  const auto is_concentration = [&](const Cell& cell) {
    return vocabulary.read(cell.text).role == Role::concentration;
  };
  if (table.rows.size() > max_keys || std::ranges::any_of(table.header, is_concentration) ||
      std::ranges::none_of(table.rows, [&](const Row& row) {
        return !is_numeric(row[0]) && is_concentration(row[0]);
      })) {
    return;
  }
  diagnostics.notice("shape", "The table was read with a column for each item.");
  Pivot pivot(table.header[0].place, diagnostics);
  for (std::size_t c = 1; c < table.header.size(); ++c) {
    for (const Row& row : table.rows) {
      if (filled(row, c) == nullptr) continue;
      if (table.header[c].text.empty()) {
        row[c].refuse("this column has values and no heading; name its item");
      }
      pivot.put(table.header[c], row[0], row[c]);
    }
  }
  pivot.replace(table);
  table.column_word = "row";
}

/// A blend's table whose fluids are named down a column.
class ReagentRows {
 public:
  ReagentRows(Table& table, const Vocabulary& vocabulary, const TableUse& use,
              Diagnostics& diagnostics)
      : table_(table),
        vocabulary_(vocabulary),
        use_(use),
        diagnostics_(diagnostics),
        headings_(vocabulary.read(table.header)),
        pivot_(table.header[0].place, diagnostics) {}

  void reshape() {
    if (std::ranges::count(headings_, Role::fluid, &Heading::role) > 0) return;
    const std::optional<std::size_t> reagents =
        find([&](std::size_t c) { return names_fluids(c); });
    if (!reagents) return;
    reagents_ = *reagents;
    units_ = find([&](std::size_t c) {
      return headings_[c].role == Role::unit && !is_of_stock(c) &&
             headings_[c].name.find("stock") == std::string::npos &&
             (c == 0 || !is_of_stock(c - 1));
    });
    const auto amounts = find([&](std::size_t c) { return is_amount(c); });
    const auto names = find([&](std::size_t c) {
      return c != reagents_ && headings_[c].role == Role::name && headings_[c].unit.empty();
    });
    if (amounts && names) {
      gather(*names, *amounts);
    } else if (labels_rows()) {
      turn(amounts.has_value());
    } else {
      return;
    }
    pivot_.replace(table_);
    table_.column_word = "reagent";
  }

 private:
  template <class Test>
  [[nodiscard]] std::optional<std::size_t> find(const Test& test) const {
    for (std::size_t c = 0; c < headings_.size(); ++c) {
      if (test(c)) return c;
    }
    return std::nullopt;
  }

  [[nodiscard]] bool names_fluids(std::size_t c) const {
    const std::vector<const Cell*> cells = cells_of(table_.rows, c);
    const auto numbers =
        std::ranges::count_if(cells, [](const Cell* cell) { return is_numeric(*cell); });
    if (headings_[c].role == Role::reagent && 2 * numbers <= std::ssize(cells)) {
      return !cells.empty();
    }
    // A few cells tell, and a long column of names would take long to read.
    constexpr std::ptrdiff_t sample = 20;
    const std::ptrdiff_t tried = std::min(std::ssize(cells), sample);
    const auto listed = std::count_if(cells.begin(), cells.begin() + tried, [&](const Cell* cell) {
      return vocabulary_.read(cell->text).role == Role::fluid;
    });
    return 2 * listed > tried && (listed > 1 || !use_.in_parts);
  }

  /// A column "Reagent" that follows values or stands beside names, or that repeats itself, only
  /// describes the rows.
  [[nodiscard]] bool labels_rows() const {
    std::set<std::string_view> seen;
    for (const Cell* cell : cells_of(table_.rows, reagents_)) {
      if (!seen.insert(cell->text).second && headings_[reagents_].role == Role::reagent &&
          use_.in_parts) {
        return false;
      }
    }
    return !find([&](std::size_t c) {
      const std::vector<const Cell*> cells = cells_of(table_.rows, c);
      if (c == reagents_ || cells.empty()) return false;
      if (!is_numeric(*cells[0])) {
        return headings_[c].role == Role::name && headings_[c].fit >= Fit::plain;
      }
      return c < reagents_ && headings_[c].role == Role::unknown && !headings_[c].name.empty();
    });
  }

  /// "Stock" or "Stock conc", which the spec states.
  [[nodiscard]] bool is_of_stock(std::size_t c) const {
    return c != reagents_ &&
           (headings_[c].role == Role::reagent ||
            (headings_[c].role == Role::concentration && headings_[c].fit <= Fit::starting));
  }

  [[nodiscard]] bool is_concentration_column(std::size_t c) const {
    return headings_[c].role == Role::concentration && headings_[c].fit > Fit::by_unit;
  }

  /// A recipe may give both a concentration and a volume for each reagent. One is enough.
  [[nodiscard]] bool is_amount(std::size_t c) const {
    const auto best = [&](Role role) {
      const auto surer = [&](std::size_t other) {
        return headings_[other].role == role && headings_[other].fit > headings_[c].fit;
      };
      return headings_[c].role == role && !find(surer);
    };
    const std::string words = words_of(headings_[c].name);
    if (words == "amount" || words == "value" || words == "parts" ||
        (words == "final" && !use_.in_parts)) {
      return true;
    }
    const bool by_concentration =
        !use_.in_parts && find([&](std::size_t other) { return is_concentration_column(other); });
    return by_concentration ? best(Role::concentration) : best(Role::volume);
  }

  [[nodiscard]] Cell value_at(const Row& row, std::size_t c) const {
    Cell value = row[c];
    const std::string& stated = headings_[c].unit;
    const bool is_unit =
        stated.empty() || unit_named(stated) || lower(stated) == "parts" || is_amount(c);
    value.unit = agreed_unit(is_unit ? stated : "", table_.header[c].unit, value);
    if (const Cell* unit = units_ ? filled(row, *units_) : nullptr) {
      value.unit = agreed_unit(value.unit, unit->text, value);
    }
    if (value.unit.empty() && words_of(headings_[c].name) == "parts") value.unit = "parts";
    return value;
  }

  [[nodiscard]] const Cell& reagent_of(const Row& row, const Cell& value) const {
    const Cell* reagent = filled(row, reagents_);
    if (reagent == nullptr) value.refuse("this row names no reagent; name one, or remove the row");
    return *reagent;
  }

  void leave_out(std::size_t c) {
    if (c == reagents_ || c == units_ || cells_of(table_.rows, c).empty()) return;
    diagnostics_.notice("column", left_out(table_.header[c], c));
  }

  /// Each other column is a target.
  void turn(bool has_amounts) {
    diagnostics_.notice(
        "shape", "The table was read with a row for each reagent, and a column for each target.");
    for (std::size_t c = 0; c < headings_.size(); ++c) {
      const Heading& heading = headings_[c];
      const bool is_aside =
          heading.role >= Role::unit || is_of_stock(c) || (c < reagents_ && heading.name.empty()) ||
          (has_amounts && (is_concentration_column(c) || heading.role == Role::volume) &&
           !is_amount(c));
      const std::vector<const Cell*> cells = cells_of(table_.rows, c);
      if (c == reagents_ || (is_aside && !is_amount(c)) ||
          std::ranges::none_of(cells, [](const Cell* cell) { return is_numeric(*cell); })) {
        leave_out(c);
        continue;
      }
      Cell target = table_.header[c];
      if (unit_named(heading.unit) && !heading.name.empty()) target.text = heading.name;
      if (target.text.empty()) {
        target.refuse("this column has values and no heading; name its target");
      }
      if (!targets_.insert(target.text).second) {
        target.refuse(fmt::format("two targets are named {}; rename one", quote(target.text)));
      }
      for (const Row& row : table_.rows) {
        if (filled(row, c) != nullptr) {
          pivot_.put(target, reagent_of(row, row[c]), value_at(row, c));
        }
      }
    }
  }

  /// Each row is one reagent of one target. A row with no name goes on with the target above.
  void gather(std::size_t names, std::size_t amounts) {
    std::vector<std::size_t> keys;
    for (std::size_t c = 0; c < headings_.size(); ++c) {
      const Role role = headings_[c].role;
      if (role == Role::tolerance || role == Role::droplets || role == Role::replicates ||
          (role == Role::volume && headings_[c].fit == Fit::final && c != amounts)) {
        keys.push_back(c);
      } else if (c != amounts && is_amount(c)) {
        table_.header[c].refuse(fmt::format("{} and {} may both be the amount; keep one",
                                            quote(table_.header[amounts].text),
                                            quote(table_.header[c].text)));
      } else if (c != names && c != amounts) {
        leave_out(c);
      }
    }
    const Cell* name = nullptr;
    for (const Row& row : table_.rows) {
      if (const Cell* own = filled(row, names)) name = own;
      if (name == nullptr || filled(row, amounts) == nullptr) {
        row[0].refuse(
            "this row needs a target's name, a reagent and its amount; fill it in, or remove it");
      }
      pivot_.put(*name, reagent_of(row, row[amounts]), value_at(row, amounts));
      for (const std::size_t c : keys) {
        if (filled(row, c) != nullptr) pivot_.put_again(*name, table_.header[c], row[c]);
      }
    }
  }

  Table& table_;
  const Vocabulary& vocabulary_;
  const TableUse& use_;
  Diagnostics& diagnostics_;
  std::vector<Heading> headings_;
  Pivot pivot_;
  std::size_t reagents_ = 0;
  std::optional<std::size_t> units_;
  std::set<std::string> targets_;
};

}  // namespace

void reshape(Table& table, const Vocabulary& vocabulary, const TableUse& use,
             Diagnostics& diagnostics) {
  if (starts_plate(table.header, table.rows[0], use)) {
    unfold_plates(table, vocabulary, use, diagnostics);
    return;
  }
  require_heading_for_each_cell(table, diagnostics);
  join_row_of_units(table);
  if (use.of_blend) {
    ReagentRows(table, vocabulary, use, diagnostics).reshape();
  } else if (use.needs_concentration) {
    turn_row_of_concentrations(table, vocabulary, diagnostics);
  }
}

}  // namespace synth
