// Cells in rows, as delimited text and workbooks both give them, and the amounts in them.
#pragma once

#include "synth/quantity/quantity.h"
#include "synth/text/words.h"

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

  [[nodiscard]] bool is_filled() const { return !text.empty(); }
  /// False too for the dash of a printed table and the NA of a program, which say "none of it".
  [[nodiscard]] bool is_given() const;
  /// It starts as a number does, or should have held one.
  [[nodiscard]] bool is_numeric() const;
  /// True for words, and for a name that starts with a digit, as "2-propanol" and "3 M KCl" do.
  [[nodiscard]] bool is_label() const;

  /// In `message`, {0} is the cell's text in quotes.
  template <class... More>
  [[noreturn]] void refuse(fmt::format_string<std::string, const More&...> message,
                           const More&... more) const {
    throw Refusal(place, fmt::format(message, quote(text), more...));
  }
};

/// Never empty, and without its last empty cells.
using Row = std::vector<Cell>;

/// The column of the first cell that is not empty.
std::size_t first_filled(const Row& row);
inline bool is_one_cell(const Row& row) { return first_filled(row) + 1 == row.size(); }

struct Sheet {
  std::vector<Row> rows;
  /// Comments and the like, which may state a unit as a title does.
  std::vector<Row> remarks;
  /// Zero for a workbook.
  char separator = 0;
  /// Each row has as many cells with its empty ones, so no stray separator has moved any.
  bool is_even = true;
  /// The rows that Markdown marks as headers.
  std::vector<std::size_t> headers = {};
};

/// The first `most_rows` rows, as RFC 4180 has them and with any separator; or as Markdown has.
Sheet read_delimited(const Source& source, char separator, std::size_t most_rows);

/// `choice` holds the sheet's name or number. If it is null, the first that shows any cell is read.
/// The cells' source is the sheet as text, with a line for each row and tabs between cells.
Sheet read_workbook(std::string name, const std::string& bytes, const Node* choice,
                    Documents& documents);

/// Stops reading at `place` if a table of this size passes a limit.
void require_table_size(std::size_t rows, std::size_t cells, Place place);

/// What a unit or a cell measures. A ratio is a share of a stock, as 1:10.
enum class Measure : std::uint8_t { words, bare, concentration, ratio, volume, mass };

/// Parts count as a volume, and moles as a mass. What is no unit is words.
Measure measure_of_unit(std::string_view unit);
/// By the number that starts `text`, and the unit after it.
Measure measure_of(const std::string& text);

/// True for "1,5" and "2.5e-3", and false for "1.5 mM" and "1:10".
bool lacks_unit(std::string_view text);
/// True for "0", "0.0 mM" and "blank".
bool is_zero(const std::string& text);

/// The doses of a cell such as "1; 10; 100 uM" or "[0,1]"; none if it is not a list.
std::vector<std::string> listed_amounts(std::string_view text, DecimalMark mark);

/// The one unit that two places give for `cell`. Either may be empty. Refuses two that differ.
std::string agreed_unit(const std::string& one, const std::string& other, const Cell& cell);
/// `cell` with `unit`, which may be empty. Refuses a cell that has another of its own.
Cell with_unit(Cell cell, const std::string& unit);

}  // namespace synth
