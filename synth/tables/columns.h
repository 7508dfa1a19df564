// Settles what each column of a table holds, from its heading, its cells and the other columns.
#pragma once

#include <vector>

#include "synth/tables/column.h"

namespace synth {

struct Columns {
  std::vector<Column> all;
  /// A blend's amounts are parts or volumes, and not concentrations.
  bool in_parts = false;
};

/// Refuses a column that could change a value and cannot be placed. Each that is left out, and each
/// whose meaning is a guess, gets a notice.
Columns settle_columns(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                       Diagnostics& diagnostics);

}  // namespace synth
