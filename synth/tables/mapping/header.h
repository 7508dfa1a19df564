// Finds a table's separator and header, and gives each thing that it holds a column.
#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <vector>

#include "synth/tables/mapping/heading.h"

namespace synth {

/// How a table stood in its file.
enum class Layout : std::uint8_t { upright, on_its_side, plates };

struct Table {
  /// The rows above the header, and remarks.
  std::vector<Row> titles;
  Row header;
  /// None is longer than the header.
  std::vector<Row> rows;
  /// Zero for a workbook.
  char separator = 0;
  Layout layout = Layout::upright;
  /// For each cell of the header.
  std::vector<Heading> headings = {};
  /// Where a further Markdown table starts, which is not read.
  std::optional<Place> next_table = std::nullopt;

  /// For a message.
  [[nodiscard]] std::string shown(std::size_t column) const;
};

/// The headings that a spec's `columns` has, if any.
using StatedHeadings = std::set<std::string>;

/// Cuts text at the separator under which it has the likeliest header.
Sheet cut_text(const Source& source, const Vocabulary& vocabulary, const StatedHeadings& stated,
               Diagnostics& diagnostics);

/// Parts a sheet at the one of its first rows that is likeliest a header. `start` is the sheet's.
Table find_table(Sheet sheet, Place start, const Vocabulary& vocabulary,
                 const StatedHeadings& stated, Diagnostics& diagnostics);

}  // namespace synth
