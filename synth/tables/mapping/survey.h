// The columns of one block, while their roles are being proposed.
#pragma once

#include <algorithm>
#include <functional>

#include "synth/tables/mapping/mapping.h"

namespace synth {

/// A heading, with what the cells under it show. Its `measure` is theirs if it has no unit.
struct Column : Heading {
  std::size_t index = 0;
  /// Those that are not empty.
  std::vector<const Cell*> cells = {};
  /// The role that it is read in.
  std::optional<Role> taken = std::nullopt;
  /// It is known to change no value.
  bool is_left_out = false;

  [[nodiscard]] bool has_numbers() const { return measure != Measure::words; }
  [[nodiscard]] bool is_naming() const { return role == Role::name || role == Role::well; }
  [[nodiscard]] bool is_distinct() const;
  /// Its numbers are not said to be anything but amounts.
  [[nodiscard]] bool may_be_amount() const;
};

using Columns = std::vector<Column*>;

/// The rows, parted by their cells in some columns.
struct RowGroups {
  std::vector<std::size_t> of_row;
  std::size_t count = 1;
};

struct Survey {
  /// Of the columns that are not empty, from `first` up to `end`.
  Survey(const Table& surveyed, const Vocabulary& words, std::size_t first, std::size_t end);

  /// Those that pass `test`, and are neither taken nor left out.
  Columns where(const std::function<bool(const Column&)>& test);
  /// The same for columns of numbers that have `role`, with the surest first.
  Columns with(Role role);
  Columns taken_as(Role role);
  /// The column that would give the units of `column` if all were read.
  [[nodiscard]] std::optional<std::size_t> units_for(const Column& column) const;

  /// `groups`, or all rows, parted further by `column`. An empty cell goes on from the row above.
  [[nodiscard]] RowGroups parted(const Column& column, const RowGroups& groups = {}) const;

  /// Only the first doubt is kept. `cause` has {} for the column's heading.
  void doubt(const Column& column, std::string_view cause);
  /// Takes the first of `rivals`, and doubts a second.
  void take_one(const Columns& rivals, Role role);
  /// Where each row is one item.
  void take_name();
  /// A row's top dose, with two of its count, its factor and its last dose. False if there is none.
  bool take_series();

  const Table& table;
  const Vocabulary& vocabulary;
  const TableUse& use;
  std::vector<Column> columns;
  /// Each of them in its heading's role.
  Block headed;
  std::optional<Doubt> first_doubt;
};

/// Takes the columns that name a blend's targets and fluids, and those of their amounts.
void take_blend(Survey& survey);

}  // namespace synth
