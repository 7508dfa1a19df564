#include "synth/quantity/units.h"

#include <algorithm>
#include <array>
#include <map>

#include "synth/text/words.h"

namespace synth {
namespace {

using mixgraph::power;

struct Prefix {
  std::string_view letter;
  std::string_view word;
  const char* symbol;
  int tens;
};

constexpr auto prefixes = std::to_array<Prefix>({{"", "", "", 0},
                                                 {"k", "kilo", "k", 3},
                                                 {"d", "deci", "d", -1},
                                                 {"c", "centi", "c", -2},
                                                 {"m", "milli", "m", -3},
                                                 {"u", "micro", "µ", -6},
                                                 {"mc", "micro", "µ", -6},
                                                 {"n", "nano", "n", -9},
                                                 {"p", "pico", "p", -12},
                                                 {"f", "femto", "f", -15},
                                                 {"a", "atto", "a", -18},
                                                 {"mega", "mega", "M", 6}});

/// What takes a prefix. Spellings are in lower case, between spaces.
struct Stem {
  std::string_view symbol;
  std::string_view spellings;
  /// Of so much per volume. Empty if it is no amount.
  const char* kind;
};

constexpr const char* by_volume = "volume per volume (v/v)";
constexpr const char* by_weight = "mass per mass (w/w)";

constexpr auto stems = std::to_array<Stem>({{"g", " g gm gram grams ", kinds::mass},
                                            {"mol", " mol mole moles ", kinds::molar},
                                            {"L", " l liter liters litre litres ", by_volume},
                                            {"U", " u unit units ", "U"},
                                            {"IU", " iu ", "IU"},
                                            {"CFU", " cfu cfus ", "CFU"},
                                            {"PFU", " pfu pfus ", "PFU"},
                                            {"Eq", " eq ", "Eq"},
                                            {"Osm", " osm osmol ", "Osm"},
                                            {"kat", " kat ", "kat"},
                                            {"Bq", " bq ", "Bq"},
                                            {"Ci", " ci ", "Ci"},
                                            {"M", " m molar ", ""},
                                            {"Da", " da dalton daltons ", ""}});

/// Units that are one word, by their spelling without spaces, brackets or capitals.
struct Whole {
  std::string_view spellings;
  const char* symbol;
  const char* kind;
  int tens;
};

constexpr auto wholes = std::to_array<Whole>(
    {{" % percent ", "%", kinds::percent, 0},
     {" %w/v %m/v %wt/vol %wv w/v% percentw/v ", "% w/v", kinds::mass, 1},
     {" %v/v %vol/vol %vv %vol vol% v/v% percentv/v ", "% v/v", by_volume, -2},
     {" %w/w %m/m %wt/wt %ww %wt wt% w/w% percentw/w ", "% w/w", by_weight, -2},
     {" mg% ", "mg/dL", kinds::mass, -2},
     {" g% ", "g/dL", kinds::mass, 1},
     {" x ", "X", "X", 0},
     {" ppm ", "ppm", "ppm", 0},
     {" ppb ", "ppb", "ppm", -3},
     {" od ", "OD", "OD", 0},
     {" od600 ", "OD600", "OD600", 0},
     {" cc cm3 cm^3 ", "mL", kinds::volume, -3},
     {" mm3 mm^3 ", "µL", kinds::volume, -6},
     {" dm3 dm^3 ", "L", kinds::volume, 0},
     {" m3 m^3 ", "m3", kinds::volume, 3}});

/// A stem with its prefix. Its kind is the stem's.
struct Prefixed : Unit {
  std::string_view stem;
};

class UnitReader {
 public:
  explicit UnitReader(const Node& node) : node_(node) {}

  Unit read(std::string_view text) {
    if (text.size() > 64) refuse_unknown();
    all_capitals_ = std::ranges::none_of(text, [](char c) { return c >= 'a' && c <= 'z'; });
    Unit unit = parse(text);
    if (doubtful_case_) {
      node_.place.notice("case", "The unit {} was read as {}.", quote(text), unit.symbol);
    }
    return unit;
  }

 private:
  [[noreturn]] void refuse_unknown() const {
    node_.refuse_text(
        "is not a number with a known unit; write one such as 5 mM, 2 mg/mL, 10% w/v, 1X or 1e6 "
        "cells/mL");
  }

  [[noreturn]] void refuse_extra(std::string_view words) const {
    node_.refuse_text("has {} after its unit; remove that, or give it as a 'name'",
                      quote(trimmed(words)));
  }

  static std::optional<Unit> whole(std::string_view text) {
    std::string word = lower(text);
    std::erase_if(word, [](char c) { return is_any_of(c, " ()."); });
    for (const Whole& known : wholes) {
      if (is_one_of(word, known.spellings)) {
        return Unit{known.kind, power(10, known.tens), known.symbol};
      }
    }
    return std::nullopt;
  }

  /// A capital M is mega before an activity. Elsewhere it is a capital of milli: no lab has Mg/mL.
  const Prefix& capital_m(const Stem& stem) {
    const bool has_mega = stem.symbol.ends_with('U') || stem.symbol == "Bq" || stem.symbol == "Da";
    if (has_mega && all_capitals_) {
      node_.refuse_text(
          "may mean milli or mega; write the unit with its small letters, as mU/mL or MU/mL");
    }
    doubtful_case_ |= !has_mega;
    return *std::ranges::find(prefixes, has_mega ? 6 : -3, &Prefix::tens);
  }

  std::optional<Prefixed> prefixed(std::string_view text) {
    if (text.empty() || !is_letter(text[0])) return std::nullopt;
    std::string word = lower(text);
    std::erase_if(word, [](char c) { return c == '.' || c == '-'; });  // I.U., milli-molar
    for (const Prefix& prefix : prefixes) {
      for (const std::string_view start : {prefix.letter, prefix.word}) {
        if (!word.starts_with(start)) continue;
        const std::string_view rest = trimmed(std::string_view(word).substr(start.size()));
        const auto* stem = std::ranges::find_if(
            stems, [&](const Stem& s) { return is_one_of(rest, s.spellings); });
        // AU, FU and PU are units of their own, and not attounits and so on.
        if (stem == stems.end() ||
            (rest == "u" && start.size() == 1 && !is_any_of(text[0], "kKmMun"))) {
          continue;
        }
        const Prefix& meant = start == "m" && text[0] == 'M' ? capital_m(*stem) : prefix;
        return Prefixed{
            {stem->kind, power(10, meant.tens), fmt::format("{}{}", meant.symbol, stem->symbol)},
            stem->symbol};
      }
    }
    return std::nullopt;
  }

  Unit parse(std::string_view text) {
    if (auto unit = whole(text)) return *unit;
    if (text == "N") return {"Eq", 1, "N"};
    const std::string small = lower(text);
    for (const std::string_view bar : {"/", " per "}) {
      const std::size_t at = small.find(bar);
      if (at != std::string::npos) return ratio(text.substr(0, at), text.substr(at + bar.size()));
    }
    for (const std::string_view inverse : {"^-1", "-1", "^-3", "-3"}) {
      const std::size_t gap = text.find_last_of(" *.");
      if (!text.ends_with(inverse) || gap == std::string_view::npos) continue;
      const std::string below(text.substr(gap + 1, text.size() - inverse.size() - gap - 1));
      return ratio(text.substr(0, gap), below + (inverse.ends_with('3') ? "3" : ""));
    }
    return single(text);
  }

  Unit single(std::string_view text) {
    const std::optional<Prefixed> unit = prefixed(text);
    if (const std::size_t gap = text.find(' '); !unit) {
      const std::string_view first = text.substr(0, gap);
      if (prefixed(first) || whole(first)) refuse_extra(text.substr(gap));
      refuse_unknown();
    }
    const std::string_view stem = unit->stem;
    if (stem == "L") return {kinds::volume, unit->size, unit->symbol};
    if (stem == "Da") return {kinds::molar_mass, unit->size, unit->symbol};
    if (stem == "Osm") return {"Osm", unit->size, unit->symbol};
    if (stem != "M") {
      node_.refuse_text("is an amount, not a concentration; give it per volume, as {}/mL",
                        unit->symbol);
    }
    if (text == "m") node_.refuse_text("may mean molal or molar; write M for mol/L");
    doubtful_case_ |= text.ends_with('m');
    return {kinds::molar, unit->size, unit->symbol};
  }

  /// Any word counts things: "cells", "million cells", "genome copies".
  Unit counted(std::string_view text) {
    if (text.empty()) return {"a bare count", 1, ""};
    const std::string symbol(text);
    Rational size = 1;
    const std::string_view first = text.substr(0, text.find(' '));
    for (const auto& [words, tens] :
         {std::pair{" k thousand ", 3}, {" m million mio ", 6}, {" billion ", 9}}) {
      if (first == text || first == "m" || !is_one_of(lower(first), words)) continue;
      size = power(10, tens);
      text = trimmed(text.substr(first.size()));
      break;
    }
    if (const auto known = prefixed(text); known && !known->kind.empty()) {
      return {known->kind, size * known->size, symbol};
    }
    if (text.empty() || !is_letter(text[0]) || !std::ranges::all_of(text, [](char c) {
          return is_letter(c) || is_digit(c) || c == ' ' || c < 0;
        })) {
      refuse_unknown();
    }
    std::string kind = lower(text);
    if (kind == "cp") kind = "copy";
    if (kind.ends_with("ies")) kind.replace(kind.size() - 3, 3, "y");
    if (!kind.ends_with('s')) kind += 's';
    return {kind.ends_with("ys") ? kind.substr(0, kind.size() - 2) + "ies" : kind, size, symbol};
  }

  /// M is per litre already, and papers often say so twice.
  Unit molar_per_litre(std::string_view above, std::string_view below) {
    Unit unit = single(above);
    const std::optional<Prefixed> per = prefixed(below);
    if (!per || per->symbol != "L") {
      node_.refuse_text(
          "has a concentration over {}; write {} alone, or an amount per volume such as mmol/mL",
          quote(below), unit.symbol);
    }
    node_.place.notice("per litre", "The unit '{0}/L' was read as {0}.", unit.symbol);
    return unit;
  }

  Unit ratio(std::string_view above, std::string_view below) {
    above = trimmed(above);
    below = trimmed(below);
    const std::optional<Prefixed> amount = prefixed(above);
    if (amount && amount->stem == "M") return molar_per_litre(above, below);
    if (amount && amount->kind.empty()) refuse_unknown();
    Unit unit = amount ? Unit{amount->kind, amount->size, amount->symbol} : counted(above);
    unit.symbol += '/';
    if (!below.empty() && is_digit(below[0])) {
      const Rational times = take_number(below, node_).value;
      if (times == 0) node_.refuse_text("divides by zero; mend its unit");
      unit.size /= times;
      unit.symbol += mixgraph::short_text(times) + " ";
    }
    std::optional<Unit> per = whole(below);
    if (const auto known = prefixed(below)) {
      per = Unit{std::string(known->stem == "L" ? kinds::volume : known->stem), known->size,
                 known->symbol};
    }
    const bool of_mass = unit.kind == kinds::mass;
    if (const std::size_t gap = below.find(' '); !per && prefixed(below.substr(0, gap))) {
      refuse_extra(below.substr(gap));
    }
    if (!per ||
        (per->kind != kinds::volume && !(of_mass && (per->kind == "mol" || per->kind == "g")))) {
      refuse_unknown();
    }
    if (per->kind != kinds::volume) unit.kind = per->kind == "g" ? by_weight : kinds::molar_mass;
    unit.size /= per->size;
    unit.symbol += per->symbol;
    return unit;
  }

  const Node& node_;
  bool all_capitals_ = false;
  bool doubtful_case_ = false;
};

}  // namespace

const Unit* common_unit(std::string_view text) {
  static const auto common = [] {
    std::map<std::string_view, Unit> units;
    for (const auto unit : split("M mM uM nM pM mg/mL ug/mL ng/mL pg/mL % X mL uL nL", ' ')) {
      units[unit] = UnitReader(Node()).read(unit);
    }
    return units;
  }();
  const auto found = common.find(text);
  return found != common.end() ? &found->second : nullptr;
}

Unit read_unit(std::string_view text, const Node& node) {
  return UnitReader(node).read(trimmed(text));
}

std::optional<Unit> unit_named(std::string_view text) {
  const std::string spelling = plain_spelling(trimmed(text));
  if (spelling.empty()) return std::nullopt;
  if (const Unit* unit = common_unit(spelling)) return *unit;
  std::optional<Unit> unit;
  attempt([&] { unit = read_unit(spelling, Node()); });
  return unit;
}

}  // namespace synth
