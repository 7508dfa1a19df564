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
  /// The rows that Markdown marks as headers.
  std::vector<std::size_t> headers = {};
};

/// True if the cell starts as a number does, or should have held one.
bool is_numeric(const Cell& cell);

/// True for the dash of a printed table and the NA of a program, which both say "none of it".
bool is_none(std::string_view text);

/// The cell of `row` in `column`; null if it is empty.
const Cell* filled(const Row& row, std::size_t column);

/// The column of the first cell that is not empty.
std::size_t first_filled(const Row& row);

/// Stops reading at `place` if a table of this size passes a limit.
void require_table_size(std::size_t rows, std::size_t cells, Place place, Diagnostics& diagnostics);

}  // namespace synth
