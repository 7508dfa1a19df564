// Settles what each column of a table holds, from its heading, its cells and the other columns.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/tables/header.h"

namespace synth {

struct Column : Heading {
  /// Its cells are read: it is a fluid's, or gives a key.
  bool is_used = false;
  /// The column that gives the unit of each of its cells.
  std::optional<std::size_t> units = std::nullopt;

  [[nodiscard]] bool is_amount() const {
    return is_used && (role == Role::fluid || role == Role::concentration);
  }
};

struct Columns {
  std::vector<Column> all;
  /// A blend's amounts are parts or volumes, and not concentrations.
  bool in_parts = false;
};

/// Refuses a column that could change a value and cannot be placed. Each that is left out, and each
/// whose meaning is a guess, gets a notice.
Columns settle_columns(const Table& table, const Vocabulary& vocabulary, const TableUse& use,
                       Diagnostics& diagnostics);

/// The notice for a column that is not read.
std::string left_out(const Cell& heading, std::size_t column,
                     std::string_view column_word = "column");

}  // namespace synth
