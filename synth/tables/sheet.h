// Cells in rows, as delimited text and workbooks both give them.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "synth/text/diagnostics.h"

namespace synth {

struct Cell {
  /// Without its quotes, and trimmed.
  std::string text;
  Place place;
  /// If not empty, why it has no value that can be used, and how to mend that.
  std::string_view fault = {};
  /// A workbook holds it as a number, so a point in it marks decimals.
  bool is_stored_number = false;
  /// In a table that was reshaped, the unit that its former column or row gave it.
  std::string unit = {};
  /// It is a formula whose saved result is 0.
  bool is_computed_zero = false;

  [[noreturn]] void refuse(const std::string& message) const { throw Refusal(place, message); }
};

/// Never empty, and without its last empty cells.
using Row = std::vector<Cell>;

struct Sheet {
  std::vector<Row> rows;
  /// Comments and the like, which may state a unit as a title does.
  std::vector<Row> remarks;
  /// Zero for a workbook.
  char separator = 0;
};

/// True if the cell starts as a number does, or should have held one.
bool is_numeric(const Cell& cell);

/// A dash is how a printed table says "none of it".
inline bool is_dash(std::string_view text) { return text == "-" || text == "–" || text == "—"; }

/// The cell of `row` in `column`; null if it is empty.
const Cell* filled(const Row& row, std::size_t column);

/// The cells of a column that are not empty.
std::vector<const Cell*> cells_of(const std::vector<Row>& rows, std::size_t column);

/// Stops reading at `place` if a table of this size passes a limit.
void require_table_size(std::size_t rows, std::size_t cells, Place place, Diagnostics& diagnostics);

}  // namespace synth
