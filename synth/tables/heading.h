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

/// The key of an item that `role` gives; empty if it gives none.
std::string_view key_of(Role role);

class Vocabulary {
 public:
  explicit Vocabulary(const TableUse& use);

  [[nodiscard]] Heading read(const std::string& text) const;
  [[nodiscard]] std::vector<Heading> read(const Row& row) const;

 private:
  [[nodiscard]] std::optional<std::string> fluid_named(const std::string& name) const;
  [[nodiscard]] Heading named(const std::string& name, std::string unit) const;
  [[nodiscard]] std::optional<Heading> with_bare_unit(const std::string& text) const;
  [[nodiscard]] Heading read_once(const std::string& text) const;

  const TableUse& use_;
  /// Each fluid by its name as a key, and by its words.
  std::map<std::string, std::string> by_key_;
  std::multimap<std::string, std::string> by_words_;
  mutable std::map<std::string, Heading> known_;
};

/// In lower case, with one space between them: "ConcUnit" and "conc_unit" are "conc unit".
std::string words_of(std::string_view text);

}  // namespace synth
