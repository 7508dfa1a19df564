// Cuts a heading or a title into its words and its units.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "synth/tables/cells/amount.h"

namespace synth {

struct Term {
  /// A strength is a number with its unit, as "10 mM" or "25 uL".
  enum class Kind : std::uint8_t { word, unit, strength };

  Kind kind = Kind::word;
  /// A word is in lower case, and a unit as a spec would spell it.
  std::string text;
  /// Where it starts in the phrase.
  std::size_t offset = 0;
  bool in_brackets = false;
};

/// "FinalConc_ug_mL" is the words "final" and "conc", and the unit "ug/mL".
std::vector<Term> terms_of(std::string_view phrase);

/// The unit of concentration that `titles` state, as "Doses, all in nM" does, with a notice; or
/// nothing. Refuses titles that state two. One that they only mention, as "From a 10 mM stock"
/// does, gets a notice too.
std::string unit_in_titles(const std::vector<Row>& titles, Diagnostics& diagnostics);

}  // namespace synth
