// The cells of one block of a mapping, as the values of a spec, each with its unit.
#pragma once

#include <map>
#include <optional>
#include <string>

#include "synth/tables/mapping/mapping.h"

namespace synth {

/// Goes by the numbers that can be read only one way, and failing those by the separator.
DecimalMark decimal_mark_of(const Table& table, const Block& block);

/// Reports each number such as 2,500 that was typed without quotes and so became two cells.
void report_cut_numbers(const Table& table, const Block& block, Diagnostics& diagnostics);

class BlockValues {
 public:
  /// Refuses a column of units that are those of no other column.
  BlockValues(const Table& table, const Block& block, const Vocabulary& vocabulary,
              Documents& documents);

  /// The value of `cell`, which stands in `column` of `row` or is a part of what stands there. It
  /// is a list if the cell is. `own_unit` is that of the row's reagent, if it has one.
  const Node& read(const Cell& cell, const Row& row, const Mapped& column,
                   const std::string& own_unit = "");

  /// With no unit but its own.
  const Node& plain(const Cell& cell);

  /// True if a bare number in `column` is parts, and not a concentration.
  [[nodiscard]] bool counts_parts(const Mapped& column) const;

  /// Where the unit of `column` came from, for the user.
  [[nodiscard]] std::string unit_text(const Mapped& column) const;

 private:
  std::string unit_of(const Cell& cell, const Row& row, const Mapped& column,
                      const std::string& own_unit);

  const Table& table_;

  const Vocabulary& vocabulary_;
  Documents& documents_;
  DecimalMark mark_;
  bool in_parts_;
  /// For each column that has one, its column of units.
  std::map<std::size_t, std::size_t> units_;
  /// The title is read only if some number needs it.
  std::optional<std::string> title_unit_;
};

}  // namespace synth
