// Finds a table's separator and header.
#pragma once

#include <vector>

#include "synth/tables/heading.h"
#include "synth/tables/sheet.h"

namespace synth {

inline constexpr std::size_t max_table_columns = 1000;

struct Table {
  /// The rows above the header, and remarks.
  std::vector<Row> titles;
  Row header;
  std::vector<Row> rows;
  /// Zero for a workbook.
  char separator = 0;
  /// What a column was in the file, for messages.
  std::string_view column_word = "column";
  /// For each cell of the header.
  std::vector<Heading> headings = {};
  /// The spec's `columns` gave them, so nothing is guessed.
  bool is_stated = false;
  /// It was brought from another shape, which `reading` has.
  bool is_reshaped = false;
  netlist::TableReading reading = {};
};

/// Cuts text at the separator under which it has the likeliest header.
Sheet read_delimited(const Source& source, const Vocabulary& vocabulary, const TableUse& use,
                     Documents& documents);

/// Parts a sheet at the one of its first rows that is likeliest a header. `start` is the sheet's.
Table find_header(Sheet sheet, Place start, const Vocabulary& vocabulary, const TableUse& use);

}  // namespace synth
