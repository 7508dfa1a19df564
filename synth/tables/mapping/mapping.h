// What each column of a table holds. It is just what a spec's `columns` can say, so a mapping that
// was proposed can be printed, pasted and read again.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/tables/mapping/header.h"
#include "synth/yaml/node.h"

namespace synth {

struct Mapped {
  std::size_t column = 0;
  Role role = Role::name;
  /// If that is its role.
  std::string fluid = {};
  /// It stands in place of the heading's.
  std::string unit = {};

  /// As `columns` says it, but for the unit.
  [[nodiscard]] std::string word() const;
};

/// The columns that are read together, from left to right.
using Block = std::vector<Mapped>;

/// One block, or several that stand side by side. A column that is in none is left out.
using Mapping = std::vector<Block>;

/// As `columns` says it, which for most is the key of an item.
std::string_view word_of(Role role);

/// `columns` is the value of that key, or null.
StatedHeadings stated_headings(const Node* columns);

Mapping stated_mapping(const Node& columns, const Table& table, const Vocabulary& vocabulary);

/// As the value of `columns`, whose text is how a spec would write it.
const Node& columns_map(const Mapping& mapping, const Table& table, Documents& documents);

/// Why a mapping may not be what the table's author meant.
struct Doubt {
  Place place;
  std::string cause;
};

struct Proposal {
  Mapping mapping;
  std::optional<Doubt> doubt = std::nullopt;
};

/// The likeliest mapping. It has no doubt only if each column of numbers has a role by every word
/// of its heading, or is on the closed list of what is never read. Sums may raise a doubt, and
/// choose nothing.
Proposal propose_mapping(const Table& table, const Vocabulary& vocabulary);

/// True if the role's values are concentrations, unless they are parts.
bool is_dose(Role role);

/// What the first unit in a column of units measures.
Measure measure_of_units(const Table& table, std::size_t column);

/// The column of `block` that gives the units of `owner`: the one whose heading names it, as
/// "Volume unit" does; or else the next whose units it can have; or failing that the last.
std::optional<std::size_t> units_of(const Mapped& owner, const Block& block, const Table& table,
                                    const Vocabulary& vocabulary);

}  // namespace synth
