// What a spec asks of a table.
#pragma once

#include <algorithm>

#include "synth/quantity/quantity.h"
#include "synth/text/words.h"

namespace synth {

struct TableUse {
  /// The keys that an item may have.
  Words keys;
  bool of_inputs = false;
  /// False for a blend, and for the inputs of a linear map.
  bool needs_concentration = true;
  /// A blend's table has amounts of fluids, in place of `concentration`.
  bool of_blend = false;
  /// Those that the spec names.
  std::vector<std::string> fluids = {};
  /// No stock has a concentration, so bare numbers are parts, and a table may bring new fluids.
  bool in_parts = false;
  /// The one of `fluids` that only fills, if any.
  std::string buffer = {};
  /// The concentration of each that has one, as the spec writes it.
  std::map<std::string, std::string> strengths = {};
  /// The spec has a `unit` for bare numbers.
  bool has_unit = false;

  [[nodiscard]] bool lists(const std::string& fluid) const {
    return std::ranges::count(fluids, fluid) > 0;
  }
  /// Zero, with no unit, if the spec gives the fluid none.
  [[nodiscard]] Quantity strength_of(const std::string& fluid) const;
};

/// The values of a table's keys in a spec. Either may be null.
struct TableKeys {
  const Node* sheet = nullptr;
  const Node* columns = nullptr;
};

}  // namespace synth
