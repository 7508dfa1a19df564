// Makes the items of a table by a mapping: cells become values, and values become recipes and
// items. Nothing is guessed here.
#pragma once

#include "synth/tables/mapping/mapping.h"
#include "synth/tables/table.h"

namespace synth {

/// What a reading says of a column that is in no block.
inline constexpr std::string_view left_out = "left out";

/// Records an error for each row that cannot be read, and refuses a mapping that gives no items.
/// The reading has the shape and the columns.
ReadTable apply_mapping(const Mapping& mapping, const Table& table);

/// Goes by the numbers that can be read only one way, and failing those by the separator.
DecimalMark decimal_mark_of(const Table& table, const Block& block);

/// Reports each number such as 2,500 that was typed without quotes and so became two cells.
void report_cut_numbers(const Table& table, const Block& block);

/// The cells of one block, as the values of a spec, each with its unit.
class BlockValues {
 public:
  /// Refuses a column of units that are those of no other column.
  BlockValues(const Table& table, const Block& block);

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
  std::string unit_of(const Cell& cell, const Row& row, const Mapped& column, std::string unit);

  const Table& table_;
  DecimalMark mark_;
  bool in_parts_ = table_.use.in_parts;
  /// For each column of the table, its column of units or null.
  std::vector<const Column*> units_;
  /// The title is read only if some number needs it.
  std::optional<std::string> title_unit_;
};

struct Ingredient {
  /// The cell that names it, and what that says.
  const Cell* label = nullptr;
  const Heading* heading = nullptr;
  std::string fluid;
  /// With its unit; or a list or a series. Null if its row gives none. If it fills up, the total.
  const Node* amount = nullptr;
  /// Of its amount, unless it fills up.
  Measure measure = Measure::words;
  bool fills = false;
  /// A bare number is then parts, and not a concentration.
  bool counts_parts = false;
  /// Where a row gives a volume as well as a concentration.
  const Node* volume = nullptr;
};

/// The amounts of one target of a blend.
struct Recipe {
  Place place;
  std::vector<Ingredient> ingredients = {};
  /// What the parts must come to, if the table says.
  const Node* total = nullptr;
  /// The volume in a heading such as "25 uL reaction". A master mix may be less.
  const Node* nominal = nullptr;
};

/// Its `parts` if no amount is a concentration, and else its `concentrations`. Among those, a
/// volume is that share of the total, and the buffer fills up.
Entry amounts_of(const Recipe& recipe, const Table& table);

}  // namespace synth
