// Builds a table with a row for each item, from cells that each know their item and their heading.
#pragma once

#include <map>
#include <string>
#include <string_view>

#include "synth/tables/header.h"

namespace synth {

class Pivot {
 public:
  Pivot(Place start, Diagnostics& diagnostics)
      : header_{{"name", start}}, diagnostics_(diagnostics) {}

  /// An `item` with no text is a new one, with no name, for each place. `meaning` is the heading's.
  void put(const Cell& item, const Cell& heading, const Heading& meaning, Cell value,
           bool may_repeat = false);

  /// `column_word` says what the headings were in the file.
  void replace(Table& table, std::string_view column_word);

 private:
  Row header_;
  std::vector<Heading> headings_ = {{Role::name, Fit::final, "name", ""}};
  std::vector<Row> rows_;
  std::map<std::pair<std::string, std::size_t>, std::size_t> row_of_;
  std::map<std::string, std::size_t> column_of_;
  Diagnostics& diagnostics_;
};

}  // namespace synth
