// What each column of a table holds. It is just what a spec's `columns` can say, so a mapping that
// was proposed can be printed, pasted and read again.
#pragma once

#include "synth/tables/mapping/header.h"

namespace synth {

struct Mapped {
  const Column* column = nullptr;
  Role role = Role::name;
  /// If that is its role.
  std::string fluid = {};
  /// It stands in place of the heading's.
  std::string unit = {};

  const Column* operator->() const { return column; }
  /// As `columns` says it, but for the unit.
  [[nodiscard]] std::string word() const;
};

/// The columns that are read together, from left to right.
using Block = std::vector<Mapped>;

/// One block, or several that stand side by side. A column that is in none is left out.
using Mapping = std::vector<Block>;

/// As `columns` says it, which for most is the key of an item.
std::string_view word_of(Role role);

Mapping stated_mapping(const Node& columns, const Table& table);

/// As the value of `columns`, whose text is how a spec would write it.
const Node& columns_map(const Mapping& mapping, const Table& table);

struct Proposal {
  Mapping mapping;
  /// Why the mapping may not be what the table's author meant.
  std::optional<Refusal> doubt = std::nullopt;
};

/// The likeliest mapping. It has no doubt only if each column of numbers has a role by every word
/// of its heading, or is on the closed list of what is never read. Sums may raise a doubt, and
/// choose nothing.
Proposal propose_mapping(const Table& table);

/// True if the role's values are concentrations, unless they are parts.
inline bool is_dose(Role role) {
  return role == Role::concentration || role == Role::fluid || role == Role::from ||
         role == Role::to;
}

/// What the first unit in a column of units measures.
Measure measure_of_units(const Column& units);

/// The column of `block` that gives the units of `owner`: the one whose heading names it, as
/// "Volume unit" does; or else the next whose units it can have; or failing that the last. Or null.
const Column* units_of(const Mapped& owner, const Block& block, const Table& table);

}  // namespace synth
