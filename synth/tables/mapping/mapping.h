// What each column of a table holds. It is just what a spec's `columns` can say, so a mapping that
// was proposed can be printed, pasted and read again.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "synth/tables/mapping/header.h"
#include "synth/yaml/node.h"

namespace synth {

struct MappedColumn {
  std::size_t column = 0;
  Role role = Role::name;
  /// If that is its role.
  std::string fluid = {};
  /// It stands in place of the heading's.
  std::string unit = {};

  /// As `columns` says it, but for the unit.
  [[nodiscard]] std::string word() const;
  bool operator==(const MappedColumn&) const = default;
};

/// The columns that are read together, from left to right.
using Block = std::vector<MappedColumn>;

/// One block, or several that stand side by side. A column that is in none is left out.
using Mapping = std::vector<Block>;

/// As `columns` says it, which for most is the key of an item.
std::string_view word_of(Role role);

/// `columns` is the value of that key, or null.
StatedHeadings stated_headings(const Node* columns);

Mapping stated_mapping(const Node& columns, const Table& table, const Vocabulary& vocabulary);

/// As the value of `columns`.
std::string mapping_text(const Mapping& mapping, const Table& table);

/// True if the heading `units` names `owner`, as "Volume unit" and "drug1.units" may.
bool gives_units_of(const Heading& units, const Heading& owner, const Vocabulary& vocabulary);

}  // namespace synth
