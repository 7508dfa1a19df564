// Units of concentration and volume.
//
//   unit   = [ prefix ] "M"  |  amount ( "/" | "per" ) volume  |  amount volume "^-1"
//          | "%" [ "w/v" | "v/v" | "w/w" ]  |  "X"  |  "ppm" | ...  |  volume
//   amount = [ prefix ] ( "g" | "mol" | "L" | "U" | ... )  |  any other word, such as "cells"
#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "synth/quantity/numeral.h"

namespace synth {

struct Unit {
  /// Two units convert if they are of one kind: one of those below, or what they count per volume.
  std::string kind;
  /// In the kind's base unit, such as mol/L, g/L or L.
  Rational size = 1;
  /// For reports.
  std::string symbol;

  [[nodiscard]] bool is_percentage() const { return symbol.starts_with('%'); }
};

namespace kinds {
inline constexpr const char* molar = "molar";
inline constexpr const char* mass = "mass per volume (w/v)";
inline constexpr const char* percent = "%";
inline constexpr const char* volume = "a volume";
inline constexpr const char* molar_mass = "a molecular weight";
}  // namespace kinds

/// Null unless `text` is one of the few units that each row of a large table may repeat.
const Unit* common_unit(std::string_view text);

/// Reads `text`, which is the plain spelling of some of `node`.
Unit read_unit(std::string_view text, const Node& node);

/// The same for any spelling, with no refusal and no notice.
std::optional<Unit> unit_named(std::string_view text);

}  // namespace synth
