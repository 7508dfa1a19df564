#include "synth/tables/heading.h"

#include <algorithm>
#include <array>

#include "synth/quantity/units.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

constexpr auto npos = std::string_view::npos;

/// A longer cell is a sentence, and not a heading.
constexpr std::size_t max_heading_bytes = 400;
/// As in "conc_ug_per_mL".
constexpr std::size_t max_unit_words = 3;

// Lists of words, between spaces.
constexpr std::string_view concentration_words = "concentration concentrations conc concs concn";
constexpr std::string_view volume_words = "volume volumes vol";
constexpr std::string_view unit_words = "unit units uom";
constexpr std::string_view final_words = "final target desired wanted required nominal end";
constexpr std::string_view starting_words = "stock initial start starting source original input";
constexpr std::string_view unrelated_words =
    "log log2 log10 ln sd sem stdev error cv measured observed actual found recovery mean average "
    "min max intermediate tolerance";
/// Those that add nothing to another word, as in "No. of replicates" and "Tube ID".
constexpr std::string_view small_words = "of the per no nr num number # id";

struct Meaning {
  std::string_view words;
  Role role;
  Fit fit = Fit::plain;
};

/// A heading has the first meaning whose words, with those before it in its role, are all it has.
constexpr auto meanings = std::to_array<Meaning>(
    {{"name names", Role::name, Fit::final},
     {"sample samples", Role::name},
     {"tube tubes vial label standard std target condition recipe mixture", Role::name, Fit::loose},
     {"well wells position destination", Role::name, Fit::by_unit},
     {"droplets droplet", Role::droplets},
     {"tolerance", Role::tolerance},
     {"replicates reps technical", Role::replicates},
     {"reagent reagents component components ingredient ingredients fluid fluids chemical "
      "chemicals stock stocks name",
      Role::reagent},
     {"total totals sum grand parts", Role::total},
     {"note notes comment comments remark remarks description", Role::notes},
     {"plate row column col index idx unnamed 0 batch lot date day time run order step group "
      "experiment barcode replicate rep ph temperature temp operator count",
      Role::bookkeeping}});

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = list.find(word); at != npos && !word.empty();
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

/// Removes the words of `list`, and says if there were any.
bool strike(Words& words, std::string_view list) {
  return std::erase_if(words, [&](std::string_view word) { return is_among(word, list); }) > 0;
}

std::string joined(const Words& words) {
  std::string text;
  for (const std::string_view word : words) text.append(text.empty() ? "" : " ").append(word);
  return text;
}

bool is_concentration_unit(const std::string& text) {
  const std::optional<Unit> unit = unit_named(text);
  return unit && is_concentration(*unit);
}

/// How well the words beside "concentration" or the like say that it is an item's own.
Fit concentration_fit(Words others, Fit alone) {
  if (strike(others, unrelated_words)) return Fit::unrelated;
  if (strike(others, starting_words)) return Fit::starting;
  if (strike(others, final_words) || strike(others, "well assay working diluted")) {
    return Fit::final;
  }
  return others.empty() ? alone : std::min(alone, Fit::loose);
}

Fit volume_fit(Words others) {
  strike(others, "well tube sample reaction to collect");
  const bool is_final = strike(others, final_words) || strike(others, "total");
  if (!others.empty()) return Fit::unrelated;
  return is_final ? Fit::final : Fit::plain;
}

std::optional<Meaning> listed_meaning(const Words& words) {
  Words rest;
  Role role = Role::unknown;
  for (const Meaning& meaning : meanings) {
    if (std::exchange(role, meaning.role) != meaning.role) rest = words;
    strike(rest, meaning.words);
    if (rest.empty()) return meaning;
  }
  return std::nullopt;
}

/// "Standard (uM)" is no name, and "Stock (mM)" no reagent.
bool is_belied(const Meaning& meaning, const std::string& unit) {
  return (meaning.role == Role::name || meaning.role == Role::reagent) &&
         is_concentration_unit(unit);
}

/// The role of a heading that names no fluid.
void classify(Words words, Heading& heading) {
  const bool is_id = words == Words{"id"};
  const auto give = [&](Role role, Fit fit) {
    heading.role = role;
    heading.fit = fit;
  };
  if (strike(words, small_words) && words.empty()) {
    give(is_id ? Role::name : Role::bookkeeping, Fit::loose);
  } else if (words.empty()) {
    if (is_concentration_unit(heading.unit)) give(Role::concentration, Fit::by_unit);
  } else if (strike(words, unit_words)) {
    give(Role::unit, words.empty() ? Fit::plain : Fit::loose);
    heading.name = joined(words);
  } else if (strike(words, concentration_words)) {
    give(Role::concentration, concentration_fit(words, Fit::plain));
  } else if (strike(words, "dose doses")) {
    give(Role::concentration, concentration_fit(words, Fit::loose));
  } else if (strike(words, volume_words)) {
    give(Role::volume, volume_fit(words));
  } else if (const auto meaning = listed_meaning(words);
             meaning && !is_belied(*meaning, heading.unit)) {
    give(meaning->role, meaning->fit);
  } else if (is_concentration_unit(heading.unit)) {
    give(Role::concentration, concentration_fit(words, Fit::by_unit));
  }
}

struct Split {
  std::string name;
  std::string unit;
};

/// Of "Concentration (µM)", "Concentration [µM]" or "Concentration in µM".
std::optional<Split> with_marked_unit(std::string_view text) {
  if (text.ends_with(')') || text.ends_with(']')) {
    int open = 0;
    for (std::size_t start = text.size(); start-- > 0;) {
      open += (text[start] == ')' || text[start] == ']' ? 1 : 0) -
              (text[start] == '(' || text[start] == '[' ? 1 : 0);
      if (open != 0) continue;
      return Split{std::string(trimmed(text.substr(0, start))),
                   std::string(trimmed(text.substr(start + 1, text.size() - start - 2)))};
    }
    return std::nullopt;
  }
  const std::size_t start = lower(text).find(" in ");
  if (start == npos || text.find_first_of(",;\t") != npos) return std::nullopt;
  const std::string_view unit = trimmed(text.substr(start + 4));
  // "Conc in well" has none.
  if (!unit_named(unit) && lower(unit) != "parts" && unit.find_first_of("%/") == npos) {
    return std::nullopt;
  }
  return Split{std::string(trimmed(text.substr(0, start))), std::string(unit)};
}

/// An identifier spells "ug/mL" as "ug_mL" or "ug_per_mL", and "%" as "pct".
std::string unit_spelling(std::string_view text) {
  return lower(text) == "pct" ? "%" : replaced(replaced(text, "_per_", "/"), "_", "/");
}

}  // namespace

std::string words_of(std::string_view text) {
  std::string words;
  char last = ' ';
  for (const char c : composed(text)) {
    const bool in_word = is_letter(c) || is_digit(c) || c == '#' || (c & 0x80) != 0;
    // A single small letter starts no new word: "pH", "dNTP" and "uM" are one each.
    const bool hump = c >= 'A' && c <= 'Z' && last >= 'a' && last <= 'z' && words.size() >= 2 &&
                      words[words.size() - 2] != ' ';
    if ((hump || !in_word) && !words.empty() && words.back() != ' ') words += ' ';
    if (in_word) words += c;
    last = c;
  }
  return lower(trimmed(words));
}

std::string_view key_of(Role role) {
  switch (role) {
    case Role::name:
      return "name";
    case Role::concentration:
      return "concentration";
    case Role::volume:
      return "volume";
    case Role::tolerance:
      return "tolerance";
    case Role::droplets:
      return "droplets";
    case Role::replicates:
      return "replicates";
    default:
      return "";
  }
}

Vocabulary::Vocabulary(const TableUse& use) : use_(use) {
  for (const std::string& fluid : use.fluids) {
    by_key_.emplace(key_form(composed(fluid)), fluid);
    by_words_.emplace(words_of(fluid), fluid);
  }
}

std::optional<std::string> Vocabulary::fluid_named(const std::string& name) const {
  if (std::ranges::count(use_.fluids, name) > 0) return name;
  const bool in_brackets = name.starts_with('[') && name.ends_with(']');
  const auto found =
      by_key_.find(key_form(composed(in_brackets ? name.substr(1, name.size() - 2) : name)));
  if (found != by_key_.end()) return found->second;
  // As in "Final NaCl conc".
  const std::string all = words_of(name);
  Words words = split(all, ' ');
  const std::size_t count = words.size();
  for (const std::string_view list :
       {use_.in_parts ? volume_words : concentration_words, final_words, std::string_view("of")}) {
    strike(words, list);
  }
  const std::string rest = joined(words);
  if (words.size() == count || rest.empty() || by_words_.count(rest) != 1) return std::nullopt;
  return by_words_.find(rest)->second;
}

Heading Vocabulary::named(const std::string& name, std::string unit) const {
  if (auto fluid = fluid_named(name)) {
    return {Role::fluid, Fit::plain, std::move(*fluid), std::move(unit)};
  }
  Heading heading{Role::unknown, Fit::plain, name, std::move(unit)};
  const std::string words = words_of(name);
  classify(words.empty() ? Words() : split(words, ' '), heading);
  return heading;
}

/// Of "conc_uM", "Conc, ug/mL" or "NaCl mM". The longest ending that is a unit is taken.
std::optional<Heading> Vocabulary::with_bare_unit(const std::string& text) const {
  std::optional<Heading> found;
  std::size_t cut = text.size();
  for (std::size_t words = 0; words < max_unit_words + 1 && cut > 0; ++words) {
    cut = text.find_last_of(" _,/", cut - 1);
    if (cut == npos) break;
    const std::string unit = unit_spelling(trimmed(std::string_view(text).substr(cut + 1)));
    const std::optional<Unit> read = unit_named(unit);
    // "conc ug/mL" would count "conc ugs", and in "cells/mL" the whole is the unit.
    if (!read || (unit.find('/') != npos && unit.find(' ') < unit.find('/') && unit[0] != '%')) {
      continue;
    }
    Heading heading = named(text.substr(0, text.find_last_not_of(" _,/", cut) + 1), unit);
    const bool takes_unit = heading.role == Role::fluid || heading.role == Role::volume ||
                            heading.role == Role::tolerance ||
                            (heading.role == Role::concentration && heading.fit > Fit::by_unit);
    // A letter after another word, as in "Primer M", is part of a name.
    if (takes_unit || ((unit.size() > 1 || unit == "%") && text[cut] != '/')) {
      found = std::move(heading);
    }
    if (takes_unit && (found->role != Role::concentration ||
                       (is_concentration(*read) && found->fit == Fit::plain))) {
      break;
    }
  }
  return found;
}

Heading Vocabulary::read_once(const std::string& text) const {
  if (auto fluid = fluid_named(text)) return {Role::fluid, Fit::plain, std::move(*fluid), ""};
  if (const auto split = with_marked_unit(text); split && !split->unit.empty()) {
    // What stands in brackets may be more words, as in "Conc (final)" or "Conc (uM) (final)".
    const std::string inner = words_of(split->unit);
    if (is_among(inner, final_words) || is_among(inner, starting_words)) {
      return read_once(inner + " " + split->name);
    }
    return named(split->name, split->unit);
  }
  // As in "Conc (uM) final".
  if (const std::size_t close = text.find_last_of(")]"); close != npos) {
    const auto split = with_marked_unit(std::string_view(text).substr(0, close + 1));
    if (split && unit_named(split->unit)) {
      return named(split->name + text.substr(close + 1), split->unit);
    }
  }
  if (auto heading = with_bare_unit(text)) return *heading;
  if (is_plain_concentration_unit(text)) return {Role::concentration, Fit::by_unit, text, text};
  return named(text, "");
}

Heading Vocabulary::read(const std::string& text) const {
  const std::string cut = text.substr(0, max_heading_bytes);
  const auto [entry, is_new] = known_.try_emplace(cut);
  if (is_new) entry->second = read_once(replaced(replaced(cut, "（", "("), "）", ")"));
  return entry->second;
}

std::vector<Heading> Vocabulary::read(const Row& row) const {
  std::vector<Heading> headings;
  for (const Cell& cell : row) headings.push_back(read(cell.text));
  return headings;
}

}  // namespace synth
