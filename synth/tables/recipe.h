// The amounts of one target of a blend, as its `parts` or its `concentrations`.
#pragma once

#include <string>
#include <vector>

#include "synth/tables/mapping/heading.h"
#include "synth/yaml/node.h"

namespace synth {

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

  [[nodiscard]] bool is_part() const {
    return measure == Measure::volume || (counts_parts && !fills);
  }
  [[nodiscard]] bool is_concentration() const {
    if (measure == Measure::bare) return !counts_parts && amount->text != "0";
    return measure == Measure::concentration || measure == Measure::ratio;
  }
};

struct Recipe {
  Place place;
  std::vector<Ingredient> ingredients = {};
  /// What the parts must come to, if the table says.
  const Node* total = nullptr;
  /// The volume in a heading such as "25 uL reaction". A master mix may be less.
  const Node* nominal = nullptr;
};

/// Parts, if no amount is a concentration. Among concentrations, a volume is that share of the
/// total, and the buffer fills up.
Entry amounts_of(const Recipe& recipe, const Vocabulary& vocabulary, Documents& documents);

}  // namespace synth
