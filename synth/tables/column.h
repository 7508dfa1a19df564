// A column once its role is settled, and how that is told to the user.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/tables/header.h"

namespace synth {

struct Column : Heading {
  /// Its cells are read.
  bool is_used = false;
  /// The column that gives the unit of each of its cells.
  std::optional<std::size_t> units = std::nullopt;
  /// Those that are not empty.
  std::vector<const Cell*> cells = {};

  [[nodiscard]] bool is_amount() const {
    return is_used && (role == Role::fluid || role == Role::concentration);
  }
  [[nodiscard]] bool has_numbers() const;
  [[nodiscard]] bool has_distinct_cells() const;
  /// Its heading or its first number says that it holds volumes or parts.
  [[nodiscard]] bool holds_parts() const;
  void use_as(Role new_role) {
    role = new_role;
    is_used = true;
  }
};

/// As their headings have them, with none in use yet.
std::vector<Column> columns_of(const Table& table);

/// No column before it has a cell.
bool is_first(const std::vector<Column>& columns, std::size_t c);

using Indices = std::vector<std::size_t>;

template <class Test>
Indices indices_where(const std::vector<Column>& columns, const Test& test) {
  Indices found;
  for (std::size_t c = 0; c < columns.size(); ++c) {
    if (test(c)) found.push_back(c);
  }
  return found;
}

netlist::TableReading::Column reading_of(const Cell& heading, const Column& column);

/// Says in `table.reading` what each column holds, and gives a notice for each that is left out.
void note_reading(Table& table, const std::vector<Column>& columns, Diagnostics& diagnostics);

/// `text` as a key or a value within braces.
std::string yaml_key(const std::string& text);

/// Refuses the table at column `c`. The message ends with the `columns` map that reads the columns
/// in use as they are, after `condition`, such as "if it is a fluid".
[[noreturn]] void refuse_with_map(const Table& table, const std::vector<Column>& columns,
                                  std::size_t c, const std::string& cause,
                                  std::string_view condition);

}  // namespace synth
