// The lengths, times and other measures of a technology.
#include <array>

#include "synth/quantity/quantity.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

using enum Dimension;

struct MeasureUnit {
  Dimension dimension;
  /// In lower case, without spaces or dots. The first is the one to suggest.
  std::string_view spellings;
  /// Its size in the dimension's own unit is `times` / `over`.
  long times;
  long over = 1;
};

constexpr auto measure_units = std::to_array<MeasureUnit>(
    {{length_um, "um micron microns micrometre micrometres micrometer micrometers", 1},
     {length_um, "mm millimetre millimetres millimeter millimeters", 1000},
     {length_um, "cm centimetre centimetres centimeter centimeters", 10'000},
     {length_um, "m metre metres meter meters", 1'000'000},
     {length_um, "nm", 1, 1000},
     {length_um, "inch inches in \"", 25'400},
     {time_ms, "ms msec millisecond milliseconds", 1},
     {time_ms, "s sec second seconds", 1000},
     {time_ms, "min minute minutes", 60'000},
     {time_ms, "us", 1, 1000},
     {volume_nl, "nl nanolitre nanolitres nanoliter nanoliters", 1},
     {volume_nl, "ul microlitre microlitres microliter microliters", 1000},
     {volume_nl, "pl picolitre picolitres picoliter picoliters", 1, 1000},
     {volume_nl, "ml", 1'000'000},
     {speed_um_per_ms, "mm/s um/ms", 1},
     {speed_um_per_ms, "um/s", 1, 1000},
     {speed_um_per_ms, "cm/s", 10},
     {speed_um_per_ms, "m/s", 1000},
     {viscosity_mpa_s, "mpas cp centipoise", 1},
     {viscosity_mpa_s, "pas", 1000}});

}  // namespace

Rational read_measure(const Node& node, std::string_view what, Dimension dimension) {
  const std::string spelling = plain_spelling(text_of(node, what));
  std::string_view rest = spelling;
  if (rest.starts_with('-') || is_letter(rest[0])) return read_number(node, what);
  Rational value = take_number(rest, node).value;
  if (rest.empty()) return value;
  std::string word = lower(rest);
  std::erase_if(word, [](char c) { return is_any_of(c, " .*"); });
  Words offered;
  for (const MeasureUnit& unit : measure_units) {
    if (unit.dimension != dimension) continue;
    if (is_one_of(word, unit.spellings)) return value * unit.times / unit.over;
    offered.push_back(split(unit.spellings, ' ')[0]);
  }
  node.refuse("'{}' cannot be in {}; use {}", what, quote(rest), either(offered));
}

}  // namespace synth
