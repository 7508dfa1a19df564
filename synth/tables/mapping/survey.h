// The columns of one block, while their roles are being proposed.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/tables/mapping/propose.h"

namespace synth {

/// A heading, with what the cells under it show. Its `measure` is theirs if it has no unit.
struct SurveyedColumn : Heading {
  std::size_t index = 0;
  /// Those that are not empty.
  std::vector<const Cell*> cells = {};
  /// The role that it is read in.
  std::optional<Role> taken = std::nullopt;
  /// It is known to change no value.
  bool is_left_out = false;

  [[nodiscard]] bool has_numbers() const { return measure != Measure::words; }
  [[nodiscard]] bool is_open() const { return !taken && !is_left_out; }
};

using SurveyedColumns = std::vector<SurveyedColumn*>;

/// The rows, parted by their cells in some columns.
struct RowGroups {
  std::vector<std::size_t> of_row;
  std::size_t count = 1;
};

class Survey {
 public:
  /// Of the columns that are not empty, from `first` up to `end`.
  Survey(const Table& surveyed, const Vocabulary& words, std::size_t first, std::size_t end);

  /// The open columns that pass `test`.
  template <class Test>
  SurveyedColumns where(const Test& test) {
    SurveyedColumns found;
    for (SurveyedColumn& column : columns) {
      if (column.is_open() && test(column)) found.push_back(&column);
    }
    return found;
  }
  /// The open columns of numbers that have `role`, with the surest first.
  SurveyedColumns with(Role role);

  /// `groups`, or all rows, parted further by `column`. An empty cell goes on from the row above.
  [[nodiscard]] RowGroups parted(const SurveyedColumn& column, const RowGroups& groups = {}) const;
  [[nodiscard]] bool is_distinct(const SurveyedColumn& column) const;

  /// Only the first doubt is kept. `cause` has {} for the column's heading.
  void doubt(const SurveyedColumn& column, std::string_view cause);
  /// Takes the first of `rivals`, and doubts a second.
  void take_one(const SurveyedColumns& rivals, Role role);

  /// Where each row is one item.
  void take_name();
  /// A row's top dose, with two of its count, its factor and its last dose. False if there is none.
  bool take_series();

  const Table& table;
  const Vocabulary& vocabulary;
  const TableUse& use;
  std::vector<SurveyedColumn> columns;
  std::optional<Doubt> first_doubt;
};

/// Takes the columns that name a blend's targets and fluids, and those of their amounts.
void take_blend(Survey& survey);

}  // namespace synth
