// Finds a table's separator and header, and gives each thing that it holds a column.
#pragma once

#include <span>

#include "synth/tables/mapping/heading.h"

namespace synth {

struct Column : Heading {
  std::size_t index = 0;
  Cell head;
  /// Another column has the same heading.
  bool has_twin = false;
  /// Those that are not empty. They stand in the table's rows.
  std::vector<const Cell*> cells = {};

  /// Its cell in `row`, which may be empty.
  [[nodiscard]] const Cell& in(const Row& row) const;
  /// As `columns` names it by its place.
  [[nodiscard]] std::string numbered() const { return fmt::format("column {}", index + 1); }
  /// For a message.
  [[nodiscard]] std::string shown() const {
    return quote(head.is_filled() ? head.text : numbered());
  }
  /// `message` has {} for its heading.
  [[noreturn]] void refuse(std::string_view message) const {
    throw Refusal(head.place, replaced(message, "{}", shown()));
  }
};

/// How a table stood in its file.
enum class Layout : std::uint8_t { upright, on_its_side, plates };

struct Table {
  /// Parts the file at the one of its first rows that is likeliest a header.
  Table(const std::string& name, const std::string& bytes, TableKeys keys, const TableUse& asked,
        Documents& owner);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;

  const TableUse& use;
  const Vocabulary vocabulary{use};
  Documents& documents;
  /// The rows above the header, and remarks.
  std::vector<Row> titles;
  std::vector<Column> columns;
  /// None is longer than `columns`.
  std::vector<Row> rows;
  /// Zero for a workbook.
  char separator = 0;
  Layout layout = Layout::upright;
  /// Where a further Markdown table starts, which is not read.
  std::optional<Place> next_table;
};

/// A plate of 1536 wells has the rows A to AF, and the columns 1 to 48.
bool is_plate_letter(const std::string& text);

/// True if the first of `rows` labels the columns of a plate.
bool starts_plate(std::span<const Row> rows, const TableUse& use);

/// The plates that stand under each other from row `first` on, as a header and a row for each well.
/// The first column names the well, and each plate has a column that its caption heads.
std::vector<Row> unfold_plates(std::span<const Row> rows, std::size_t first, const TableUse& use);

}  // namespace synth
