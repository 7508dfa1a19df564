// The columns of one block, while their roles are being proposed.
#pragma once

#include <functional>

#include "synth/tables/mapping/mapping.h"

namespace synth {

/// A column, as its cells show it to be. Its `measure` is theirs if its heading has no unit.
struct Surveyed : Column {
  /// The role that it is read in.
  std::optional<Role> taken = std::nullopt;
  /// It is known to change no value.
  bool is_left_out = false;

  [[nodiscard]] bool has_numbers() const { return measure != Measure::words; }
  [[nodiscard]] bool is_bare() const { return measure == Measure::bare; }
  [[nodiscard]] bool is_volume() const { return measure == Measure::volume; }
  [[nodiscard]] bool holds_volumes() const { return is_volume() || (is_bare() && has("VOLUME")); }
  [[nodiscard]] bool is_dilution() const { return role == Role::dilution || role == Role::factor; }
  [[nodiscard]] bool is_naming() const { return role == Role::name || role == Role::well; }
  [[nodiscard]] bool is_distinct() const;
  /// Its numbers are not said to be anything but amounts.
  [[nodiscard]] bool may_be_amount() const;
};

using Columns = std::vector<Surveyed*>;

/// The rows, parted by their cells in some columns.
struct RowGroups {
  std::vector<std::size_t> of_row;
  std::size_t count = 1;
};

struct Survey {
  /// Of the columns that are not empty, from `first` up to `end`.
  Survey(const Table& surveyed, std::size_t first, std::size_t end);

  /// Those that pass `test`, and are neither taken nor left out.
  Columns where(const std::function<bool(const Surveyed&)>& test);
  Columns headed(Role role) {
    return where([&](auto& one) { return one.role == role; });
  }
  /// The same for columns of numbers, with the surest first.
  Columns with(Role role);
  bool has(Role role) { return !with(role).empty(); }
  Columns amounts() { return where(&Surveyed::may_be_amount); }
  Columns taken_as(Role role);
  /// The column that would give the units of `column` if all were read, or null.
  [[nodiscard]] const Column* units_for(const Surveyed& column) const;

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
  const TableUse& use = table.use;
  std::vector<Surveyed> columns;
  /// Those of numbers or units, each in its heading's role.
  Block as_headed;
  std::optional<Refusal> first_doubt;
};

/// Takes the columns that name a blend's targets and fluids, and those of their amounts.
void take_blend(Survey& survey);

}  // namespace synth
