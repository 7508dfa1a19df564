// Properties of the table reader, on seeded tables of every shape.
#include <fmt/core.h>

#include <algorithm>
#include <optional>

#include "synth/tables/table.h"
#include "synth/yaml/node.h"
#include "tests/support/support.h"

namespace {

using Cells = std::vector<std::vector<std::string>>;

/// For each column, the headings that it may have, and then what it holds. In a cell, # is a random
/// number, @ is the row's own number, and ~ is the row's own stock. Choices stand between bars.
struct TableShape {
  std::string job;
  std::vector<std::pair<std::string, std::string>> columns;
};

const std::vector<TableShape> table_shapes = {
    {"dilute", {{"Name|Tube|Well", "s@"}, {"Conc (uM)|final_conc_nM|BSA (mg/mL)|ug/mL", "#"}}},
    {"dilute", {{"Sample", "s@"}, {"Dose|Concentration|Amount|[albumin]", "# uM"}}},
    {"dilute", {{"drug1", "x"}, {"drug1.conc", "#"}, {"drug1.units|Unit|ConcUnit", "uM"}}},
    {"dilute", {{"Name", "s@"}, {"Top (uM)|Max conc (nM)", "#"}, {"n_doses", "#"}, {"Fold", "#"}}},
    {"dilute", {{"Name", "s@"}, {"Doses (uM)", "#;#;#"}, {"Dilution", "1:#"}}},
    {"blend", {{"Name|Well", "s@"}, {"tris (mM)|tris_uM", "#"}, {"KCl|Final kcl conc", "# mM"}}},
    {"blend", {{"Reagent|Component", "~"}, {"Final (mM)|lysis (uM)", "#"}, {"Stock", "# M"}}},
    {"blend", {{"Well", "A@"}, {"Compound", "~"}, {"Conc", "#"}, {"Unit", "mM"}}},
    {"blend", {{"Drug1", "tris"}, {"Conc1 (mM)", "#"}, {"Drug2", "kcl"}, {"Conc2 (uM)", "#"}}},
    {"parts", {{"Name", "s@"}, {"tris|tris (uL)", "#"}, {"kcl|kcl (uL)", "#"}}},
    {"parts", {{"Reagent|Antibody", "~"}, {"Volume|Amount|Dilution", "# uL|1:#"}}}};

const std::vector<std::pair<std::string, std::string>> further_columns = {
    {"Replicates|Droplets|Tolerance (%)|Final volume (uL)|Sample volume (uL)", "#"},
    {"Buffer lot|Dose count|Plate|Time (h)|Measured conc (uM)|OD600|Stock conc (mM)|Level|", "#"},
    {"Notes|Units|Stock unit|Supplier|Total", "mM|uL|fresh|# uL"}};

std::string one_of(const std::string& choices, mixgraph::Random& random) {
  const synth::Words all = synth::split(choices, '|');
  return std::string(all[random.below(all.size())]);
}

Cells random_cells(const TableShape& shape, mixgraph::Random& random) {
  const synth::Words stocks = {"tris", "kcl", "urea"};
  auto columns = shape.columns;
  for (const auto& column : further_columns) {
    const auto place = static_cast<std::ptrdiff_t>(1 + random.below(columns.size()));
    if (random.below(3) == 0) columns.insert(columns.begin() + place, column);
  }
  Cells cells(3 + random.below(2));
  for (const auto& [headings, contents] : columns) {
    cells[0].push_back(one_of(headings, random));
    const std::string pattern = one_of(contents, random);
    for (std::size_t r = 1; r < cells.size(); ++r) {
      std::string& cell = cells[r].emplace_back();
      for (const char c : synth::replaced(pattern, "~", stocks[r - 1])) {
        cell += c == '#'   ? std::to_string(2 + random.below(40))
                : c == '@' ? std::to_string(r)
                           : std::string(1, c);
      }
    }
  }
  return cells;
}

std::string csv_of(const Cells& cells) {
  std::string text;
  for (const std::vector<std::string>& row : cells) {
    for (const std::string& cell : row) text += cell + (&cell == &row.back() ? "\n" : ",");
  }
  return text;
}

std::string all_text_of(const synth::Node& node) {
  std::string text = node.is_text() ? node.text : "";
  for (const synth::Node* item : node.items) text += all_text_of(*item) + ";";
  for (const synth::Entry& entry : node.entries) {
    text += fmt::format("{}: {};", entry.key->text, all_text_of(*entry.value));
  }
  return text;
}

struct Accepted {
  std::string items;
  std::vector<netlist::TableReading::Column> columns;
};

/// With `stated`, the table is read by a `columns` map that says what they do.
std::optional<Accepted> accepted(const Cells& cells, const std::string& job,
                                 const Accepted* stated = nullptr) {
  synth::TableUse use{{"name", "droplets", "replicates", "tolerance", "volume"}};
  if (job != "dilute") {
    use = {use.keys, false, false, true, {"tris", "kcl", "urea"}, job == "parts"};
  }
  synth::Documents documents;
  synth::Node& map = documents.add(synth::Node::Type::map, {});
  for (std::size_t c = 0; stated != nullptr && c < stated->columns.size(); ++c) {
    if (stated->columns[c].role == "left out") continue;
    map.entries.push_back(
        {&documents.add(synth::Node::Type::text, {}, fmt::format("column {}", c + 1)),
         &documents.add(synth::Node::Type::text, {}, stated->columns[c].role)});
  }
  Accepted result;
  synth::attempt([&] {
    const synth::ReadTable read = read_table(
        "t.csv", csv_of(cells), {nullptr, stated != nullptr ? &map : nullptr}, use, documents);
    for (const synth::Node* item : read.items) result.items += all_text_of(*item) + "\n";
    result.columns = read.reading.columns;
  });
  return documents.diagnostics.has_errors() || result.items.empty() ? std::nullopt
                                                                    : std::optional(result);
}

/// Each text that differs from `cell` in one number or one unit.
std::vector<std::string> changes_of(const std::string& cell, bool is_heading) {
  std::vector<std::string> changes;
  for (std::size_t at = 0; at < cell.size() && !is_heading; ++at) {
    const bool starts_number =
        synth::is_digit(cell[at]) && (at == 0 || !synth::is_digit(cell[at - 1]));
    if (starts_number) changes.push_back(std::string(cell).insert(at, "7"));
  }
  for (const auto& [unit, other] :
       {std::pair("mM", "uM"), {"uM", "nM"}, {"nM", "mM"}, {"uL", "mL"}, {"g/mL", "g/L"}}) {
    if (support::has(cell, unit)) changes.push_back(synth::replaced(cell, unit, other));
  }
  return changes;
}

void check_each_change(Cells cells, const std::string& job, const Accepted& read) {
  for (std::vector<std::string>& row : cells) {
    for (std::size_t c = 0; c < row.size(); ++c) {
      if (read.columns[c].role == "left out") continue;
      const std::string before = row[c];
      for (const std::string& change : changes_of(before, &row == cells.data())) {
        row[c] = change;
        const std::optional<Accepted> changed = accepted(cells, job);
        CHECK_MESSAGE((!changed || changed->items != read.items), before, " became ", change);
      }
      row[c] = before;
    }
  }
}

}  // namespace

TEST_CASE("in a table that is read, each number and unit counts, unless its column is left out") {
  constexpr std::size_t tables_of_a_shape = 40;
  mixgraph::Random random(1);
  for (const TableShape& shape : table_shapes) {
    std::size_t read_tables = 0;
    for (std::size_t t = 0; t < tables_of_a_shape; ++t) {
      const Cells cells = random_cells(shape, random);
      const std::optional<Accepted> read = accepted(cells, shape.job);
      if (!read) continue;
      ++read_tables;
      INFO(csv_of(cells), read->items);
      REQUIRE(read->columns.size() == cells[0].size());
      check_each_change(cells, shape.job, *read);
      // What was proposed can be stated.
      CHECK(accepted(cells, shape.job, &*read).value_or(Accepted()).items == read->items);
    }
    CHECK_MESSAGE(read_tables >= tables_of_a_shape / 3, shape.columns[1].first);
  }
}
