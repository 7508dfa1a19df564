#include "synth/tables/heading.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <set>

#include "synth/quantity/units.h"
#include "synth/tables/cell_units.h"
#include "synth/yaml/fields.h"

namespace synth {
namespace {

constexpr auto npos = std::string_view::npos;

/// A longer cell is a sentence, and not a heading.
constexpr std::size_t max_heading_bytes = 400;
/// As in "conc_ug_per_mL".
constexpr std::size_t max_unit_words = 3;
/// As "µmol/mL" takes.
constexpr std::size_t max_joined_unit_bytes = 8;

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
     {"replicates reps repeats technical", Role::replicates},
     {"amount amounts quantity qty value", Role::amount, Fit::by_unit},
     {"reagent reagents component components ingredient ingredients fluid fluids chemical "
      "chemicals stock stocks name",
      Role::reagent},
     {"compound compounds drug drugs solution solutions substance material additive", Role::reagent,
      Fit::loose},
     {"total totals sum grand parts", Role::total},
     {"note notes comment comments remark remarks description", Role::notes},
     {"plate row column col index idx unnamed 0 batch lot date day time run order step group "
      "experiment barcode replicate rep ph temperature temp operator count "
      "repeat std block blocks pt center type yield response result score absorbance od mw fw "
      "molecular weight pka purity cas price cost",
      Role::bookkeeping}});

constexpr auto stated_roles =
    std::to_array<std::pair<Role, std::string_view>>({{Role::name, "name"},
                                                      {Role::concentration, "concentration"},
                                                      {Role::unit, "unit"},
                                                      {Role::volume, "volume"},
                                                      {Role::droplets, "droplets"},
                                                      {Role::replicates, "replicates"},
                                                      {Role::tolerance, "tolerance"},
                                                      {Role::reagent, "reagent"}});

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
  const bool is_whole = strike(others, "total reaction rxn assay");
  strike(others, "well tube sample to collect");
  const bool is_final = strike(others, final_words) || is_whole;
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
  return (meaning.role == Role::name || meaning.role == Role::reagent ||
          meaning.role == Role::amount) &&
         is_concentration_unit(unit);
}

/// "Conc2" and "Drug2" are each one of several. The number becomes a word of its own.
void part_number(Words& words) {
  if (words.empty()) return;
  const std::string_view last = words.back();
  const std::string_view stem = last.substr(0, last.find_last_not_of("0123456789") + 1);
  const std::optional<Meaning> meaning = listed_meaning({stem});
  if (stem.empty() || stem == last ||
      !((meaning && meaning->role == Role::reagent) || is_among(stem, concentration_words) ||
        is_among(stem, unit_words) || is_among(stem, volume_words) || stem == "dose")) {
    return;
  }
  words.back() = stem;
  words.push_back(last.substr(stem.size()));
}

bool is_one_of_reagents(const Words& words) {
  if (words.size() != 2 || words[1].size() != 1) return false;
  const std::optional<Meaning> meaning = listed_meaning({words[0]});
  return meaning && meaning->role == Role::reagent;
}

/// The role of a heading that names no fluid.
void classify(Words words, Heading& heading) {
  part_number(words);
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
  } else if (is_one_of_reagents(words)) {
    give(Role::reagent, Fit::by_unit);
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
  const auto* const found =
      std::ranges::find(stated_roles, role, [](const auto& one) { return one.first; });
  return found == stated_roles.end() ? "" : found->second;
}

std::string numbered_column(std::size_t column) { return "column " + std::to_string(column + 1); }

bool has_word(std::string_view text, std::string_view words) {
  const std::string all = words_of(text);
  return std::ranges::any_of(split(all, ' '),
                             [&](std::string_view word) { return is_among(word, words); });
}

Vocabulary::Vocabulary(const TableUse& use, const Node* stated) : use_(use), stated_(stated) {
  if (stated != nullptr && stated->entries.empty()) {
    stated->refuse("'columns' must be a map of 'heading: what it holds', as {Dose: concentration}");
  }
  for (std::size_t e = 0; stated != nullptr && e < stated->entries.size(); ++e) {
    const Entry& entry = stated->entries[e];
    if (!entries_.emplace(composed(entry.key->text), &entry).second && !entry.inherited) {
      entry.key->refuse(quote(entry.key->text) + " is given twice; keep one");
    }
  }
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
    // Among parts, "KCl 50 mM" is a name.
    if (use_.in_parts && cut > 0 && is_strength(text.substr(text.rfind(' ', cut - 1) + 1))) {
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

/// Of "3 M KCl" or "KCl, 3 M", where that is a listed fluid. The strength stands as its unit.
std::optional<Heading> Vocabulary::with_strength(const std::string& text) const {
  for (std::size_t gap = text.find(' '); gap != npos && !use_.fluids.empty();
       gap = text.find(' ', gap + 1)) {
    const std::string before = text.substr(0, text.find_last_not_of(" ,", gap) + 1);
    const std::string after = text.substr(gap + 1);
    for (const auto& [name, strength] : {std::pair(before, after), std::pair(after, before)}) {
      if (auto fluid = is_strength(strength) ? fluid_named(name) : std::nullopt) {
        return Heading{Role::fluid, Fit::plain, std::move(*fluid), strength};
      }
    }
  }
  return std::nullopt;
}

/// Of "CONCmM" or "VolumeuL".
std::optional<Heading> Vocabulary::with_joined_unit(const std::string& text) const {
  for (std::size_t cut = text.size() - std::min(text.size(), max_joined_unit_bytes);
       cut + 1 < text.size(); ++cut) {
    if (cut == 0 || !is_letter(text[cut - 1]) || is_continuation(text[cut])) continue;
    const std::string unit = text.substr(cut);
    Heading heading = named(text.substr(0, cut), "");
    heading.unit = unit;
    if ((heading.role == Role::concentration && is_plain_concentration_unit(unit)) ||
        (heading.role == Role::volume && is_volume_or_parts(unit))) {
      return heading;
    }
  }
  return std::nullopt;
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
  if (auto heading = with_strength(text)) return *heading;
  if (auto heading = with_bare_unit(text)) return *heading;
  if (auto heading = with_joined_unit(text)) return *heading;
  if (is_plain_concentration_unit(text)) return {Role::concentration, Fit::by_unit, text, text};
  return named(text, "");
}

Heading Vocabulary::read(const std::string& text) const {
  const std::string cut = text.substr(0, max_heading_bytes);
  const auto [entry, is_new] = known_.try_emplace(cut);
  if (is_new) entry->second = read_once(replaced(replaced(cut, "（", "("), "）", ")"));
  return entry->second;
}

const Entry* Vocabulary::entry_for(const std::string& heading) const {
  const auto found = entries_.find(composed(heading));
  return found == entries_.end() ? nullptr : found->second;
}

Heading Vocabulary::as_stated(const std::string& heading, const Entry& entry) const {
  const std::string& word = text_of(*entry.value, "columns");
  const Heading own = read(heading);
  Words known;
  for (const auto& [role, key] : stated_roles) {
    if (role == Role::reagent && !use_.of_blend) continue;
    known.push_back(key);
    if (key != lower(word)) continue;
    // The name of a column of units says whose they are.
    return {role, Fit::plain, role != Role::unit || own.role == role ? own.name : "",
            role == Role::unit ? "" : own.unit};
  }
  const std::optional<std::string> fluid = fluid_named(word);
  const bool may_be_new = use_.in_parts || is_volume_or_parts(own.unit);
  if (fluid || (use_.of_blend && may_be_new && !is_slip_for(word, known))) {
    return {Role::fluid, Fit::plain, fluid.value_or(word), own.unit};
  }
  known.insert(known.end(), use_.fluids.begin(), use_.fluids.end());
  entry.value->refuse(
      fmt::format("a column cannot hold {}; {}", quote(word), suggestion(word, known)));
}

std::vector<Heading> Vocabulary::read(const Row& header) const {
  std::vector<Heading> headings;
  std::set<const Entry*> met;
  Words written;
  for (std::size_t c = 0; c < header.size(); ++c) {
    const std::string& text = header[c].text;
    const Entry* entry =
        entry_for(text) != nullptr ? entry_for(text) : entry_for(numbered_column(c));
    met.insert(entry);
    if (!text.empty()) written.push_back(text);
    const Heading unlisted =
        stated_ == nullptr ? read(text) : Heading{Role::bookkeeping, Fit::plain, "", ""};
    headings.push_back(entry == nullptr ? unlisted : as_stated(text, *entry));
  }
  for (const auto& [key, entry] : entries_) {
    if (met.contains(entry)) continue;
    entry->key->refuse(
        fmt::format("the table has no column {}; {}", quote(key), suggestion(key, written)));
  }
  return headings;
}

bool is_slip_for(const std::string& word, const Words& known) {
  // Shorter words are too often near one another.
  constexpr std::size_t min_slip_letters = 5;
  return word.size() >= min_slip_letters && nearest(word, known);
}

}  // namespace synth
