// What a heading says that its column holds.
#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "synth/tables/sheet.h"
#include "synth/tables/table.h"

namespace synth {

enum class Role : std::uint8_t {
  unknown,
  fluid,
  // Keys of an item.
  name,
  concentration,
  volume,
  tolerance,
  droplets,
  replicates,
  amount,       ///< Of it does not say what.
  unit,         ///< Of another column.
  reagent,      ///< Its cells name fluids.
  total,        ///< The sum of a row's parts.
  notes,        ///< Free text.
  bookkeeping,  ///< A plate's number, a date or the like, which changes no value.
};

/// How surely a heading means its role. Of several with one role, the surest is used.
enum class Fit : std::uint8_t {
  unrelated,  ///< "Measured conc", "Diluent volume"
  starting,   ///< "Stock conc", which only an input can mean
  by_unit,    ///< "Glucose (mM)"; for a name, "Well"
  loose,      ///< "BSA concentration", "Dose"; for a name, "Tube"
  plain,      ///< "Conc"; for a name, "Sample"
  final,      ///< "Final conc"; for a name, "Name"
};

struct Heading {
  Role role = Role::unknown;
  Fit fit = Fit::plain;
  /// A listed fluid's name; for a unit, what it is the unit of; or else the text without its unit.
  std::string name;
  /// From a heading such as "Concentration (µM)". What stands in brackets need not be a unit.
  std::string unit;
};

/// What `columns` calls `role`, which for most is the key of an item. Empty if it has no word.
std::string_view key_of(Role role);

/// How `columns` names a column by its place, counted from 0.
std::string numbered_column(std::size_t column);

/// True if `text` has one of `words`, which stand between spaces.
bool has_word(std::string_view text, std::string_view words);

class Vocabulary {
 public:
  /// `stated` is the value of `columns`, or null.
  Vocabulary(const TableUse& use, const Node* stated);

  [[nodiscard]] Heading read(const std::string& text) const;
  /// What `columns` says of a header, if it is given; and else what its words do.
  [[nodiscard]] std::vector<Heading> read(const Row& header) const;

  [[nodiscard]] const Node* stated() const { return stated_; }
  /// The entry of `columns` that has this heading, or null.
  [[nodiscard]] const Entry* entry_for(const std::string& heading) const;
  [[nodiscard]] Heading as_stated(const std::string& heading, const Entry& entry) const;

 private:
  [[nodiscard]] std::optional<std::string> fluid_named(const std::string& name) const;
  [[nodiscard]] Heading named(const std::string& name, std::string unit) const;
  [[nodiscard]] std::optional<Heading> with_bare_unit(const std::string& text) const;
  [[nodiscard]] std::optional<Heading> with_strength(const std::string& text) const;
  [[nodiscard]] std::optional<Heading> with_joined_unit(const std::string& text) const;
  [[nodiscard]] Heading read_once(const std::string& text) const;

  const TableUse& use_;
  const Node* stated_;
  std::map<std::string, const Entry*> entries_;
  /// Each fluid by its name as a key, and by its words.
  std::map<std::string, std::string> by_key_;
  std::multimap<std::string, std::string> by_words_;
  mutable std::map<std::string, Heading> known_;
};

bool is_slip_for(const std::string& word, const Words& known);

/// In lower case, with one space between them: "ConcUnit" and "conc_unit" are "conc unit".
std::string words_of(std::string_view text);

}  // namespace synth
