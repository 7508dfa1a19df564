// What a heading says that its column holds. It has a role only if every word of it is accounted
// for: a role's word, a known qualifier, a tag, a unit or the name of a stock.
#pragma once

#include <set>

#include "synth/tables/cells/sheet.h"
#include "synth/tables/mapping/use.h"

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

enum class Role : std::uint8_t {
  // Those that `columns` can state, in the order of `role_words`.
  name,
  reagent,  ///< Its cells name fluids.
  solute,   ///< The same, where each row is a target of that fluid alone.
  unit,
  concentration,
  dilution,
  volume,
  total,  ///< What the parts of a target come to.
  tolerance,
  droplets,
  replicates,
  from,
  to,
  count,
  factor,
  fluid,
  // Those that only a heading has.
  unknown,
  amount,  ///< Of it does not say what.
  well,
  // Those that are never read.
  stock,
  bookkeeping,  ///< A plate's number, a lot, a date or the like.
  reading,      ///< What was measured or worked out, or a property of a reagent.
  notes,
};

/// How surely a heading means its role: "Dose", "Conc", "Final conc"; "Tube", "Sample", "Name".
enum class Fit : std::uint8_t { loose, plain, final };

struct Heading {
  Role role = Role::unknown;
  Fit fit = Fit::plain;
  /// Further words may name the analyte, as in "BSA conc", or may mean anything.
  bool is_vague = false;
  /// Without its unit and its last brackets.
  std::string name = {};
  /// The listed fluid that it names, if any, even if it has another role.
  std::string fluid = {};
  std::string unit = {};
  /// Of its unit.
  Measure measure = Measure::words;
  /// It has two units, a scale or a logarithm, so that a bare number under it cannot be read.
  bool is_scaled = false;
  std::string strength = {};
  /// What pairs it with other columns, as the 2 of "Drug2" and "Conc2".
  std::string tag = {};
  /// Between spaces. Those of a column of units lack the word "unit", and so say whose they are.
  std::string words = {};
  /// It names what fills up: the spec's buffer, or water or the like.
  bool is_filler = false;

  /// True if one of its words is among `list`, where a word in capitals stands for its whole kind.
  [[nodiscard]] bool has(std::string_view list) const;
};

class Vocabulary {
 public:
  explicit Vocabulary(const TableUse& asked);

  [[nodiscard]] const Heading& read(const std::string& text) const;

  const TableUse& use;

 private:
  [[nodiscard]] std::string fluid_in(const std::vector<Term>& terms) const;
  [[nodiscard]] Heading parse(const std::string& text) const;

  /// Each fluid by its words.
  std::multimap<std::string, std::string> fluids_;
  mutable std::map<std::string, Heading> known_;
};

}  // namespace synth
