#include "synth/tables/mapping/heading.h"

#include <array>
#include <utility>

namespace synth {
namespace {

/// The kinds of words, each between spaces. A list of words may name a kind to mean them all.
constexpr auto lexicon = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"CONC", "concentration concentrations conc concs concn molarity cf dose doses dosage"},
    {"VOLUME", "volume volumes vol vols"},
    {"FINAL",
     "final target desired wanted required needed nominal end working assay test well diluted"},
    {"STOCK", "stock stocks initial start starting source src original input"},
    {"INDEX", "no nr num number # id"},
    {"SMALL", "of the per for in at each"},
    {"ADDED",
     "add added to use transfer reaction reactions rxn rxns well tube sample liter litre l"},
    {"REAGENT",
     "reagent reagents component components ingredient ingredients fluid fluids chemical chemicals "
     "constituent item material materials supplement supplements antibody antibodies"},
    {"AGENT",
     "compound compounds drug drugs solution solutions substance additive additives antibiotic "
     "inhibitor agent solute analyte"},
    {"TUBE",
     "tube tubes vial label standard standards std calibrator control target condition recipe "
     "mixture mix formulation reaction id"},
    {"CONTROL", "control ctrl blank untreated empty"},
    {"VEHICLE", "dmso solvent vehicle"},
    {"FILLER", "buffer diluent medium media solvent"},
    {"WATER", "water h2o dh2o ddh2o dih2o sdh2o mqh2o milliq mq nfw"},
    {"PURE",
     "sterile distilled deionized deionised di dd ultrapure ultra pure nuclease rnase dnase free "
     "nf pcr molecular mol biol biology grade milli q depc treated autoclaved"},
    // The closed list of what is never read. A word of MEASURED counts anywhere in a heading, and
    // the others where they end it, as in "Buffer lot".
    {"MEASURED",
     "measured observed actual found calculated predicted mean average avg log ln intermediate "
     "dead void residual remaining aliquot overage excess"},
    {"READING",
     "yield efficacy activity confluence response result results score absorbance abs od "
     "fluorescence luminescence rfu rlu mfi signal reading readings intensity area viability "
     "inhibition effect growth ct cq ic ec mic count counts change sd sem stdev deviation "
     "uncertainty error cv recovery mw fw mr weight mass density pka purity solubility price cost "
     "wavelength"},
    {"BOOKKEEPING",
     "plate barcode row column col index idx unnamed batch lot date day days time timepoint hour "
     "hours hr hrs min run order step group experiment expt replicate rep repeat ph temperature "
     "temp age grade class rank type category operator block blocks pt center catalog catalogue "
     "cat sku code ref rrid cas supplier vendor manufacturer company location slot box passage "
     "line clone year"},
    {"NOTE",
     "note notes comment comments remark remarks description purpose function storage reference"},
});

/// A heading has a meaning if it has a word of `head`, one of `also` if that is given, and no
/// others but those of `may`.
struct Meaning {
  Role role;
  std::string_view head;
  std::string_view also;
  std::string_view may;
  Fit fit = Fit::plain;
};

/// The first that fits is taken.
constexpr auto meanings = std::to_array<Meaning>({
    {Role::count, "doses concentrations concs dilutions", "n num number no nr # count", ""},
    {Role::count, "points npoints ndoses steps count n", "", "dose dilution INDEX"},
    {Role::factor, "fold factor", "", "dilution dil serial step dose"},
    {Role::factor, "dilution", "step serial series", ""},
    {Role::from, "top max maximum highest high first from", "", "CONC FINAL"},
    {Role::to, "bottom min minimum lowest low last to", "", "CONC FINAL"},
    {Role::dilution, "dilution dilutions", "", "FINAL REAGENT ratio"},
    {Role::concentration, "CONC", "FINAL", "AGENT REAGENT reaction rxn", Fit::final},
    {Role::concentration, "CONC", "", "AGENT REAGENT standard std sample treatment level"},
    {Role::volume, "VOLUME", "final total target desired wanted required needed", "ADDED assay",
     Fit::final},
    {Role::volume, "VOLUME", "reaction rxn assay", "ADDED", Fit::loose},
    {Role::volume, "VOLUME", "", "ADDED REAGENT collect"},
    {Role::total, "total totals sum", "", "grand parts amount reaction rxn well"},
    {Role::amount, "final", "", "", Fit::final},
    {Role::amount, "amount amounts quantity qty value parts", "", "ADDED FINAL"},
    {Role::tolerance, "tolerance", "", ""},
    {Role::droplets, "droplets", "", "INDEX n"},
    {Role::droplets, "droplet", "count", ""},
    {Role::replicates, "replicates reps repeats", "", "INDEX n technical"},
    {Role::reagent, "REAGENT", "", "name stock solution primary secondary"},
    {Role::reagent, "AGENT", "", "name id stock", Fit::loose},
    {Role::well, "well wells position destination dest", "", "INDEX name target"},
    {Role::name, "name names", "", "TUBE sample", Fit::final},
    {Role::name, "sample samples", "", "INDEX TUBE"},
    {Role::name, "TUBE", "", "INDEX", Fit::loose},
});

bool is_among(std::string_view word, std::string_view list) {
  return is_one_of(word, list) || std::ranges::any_of(lexicon, [&](const auto& kind) {
           return is_one_of(kind.first, list) && is_one_of(word, kind.second);
         });
}

bool has_any(const Words& words, std::string_view list) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_among(word, list); });
}

Words without(Words words, std::string_view list) {
  std::erase_if(words, [&](std::string_view word) { return is_among(word, list); });
  return words;
}

bool take_meaning(const Words& words, Heading& heading) {
  const auto* const found = std::ranges::find_if(meanings, [&](const Meaning& one) {
    // "Standard (uM)" is no name.
    const bool holds_labels = one.role <= Role::reagent || one.role == Role::well;
    return (!holds_labels || heading.unit.empty()) && has_any(words, one.head) &&
           (one.also.empty() || has_any(words, one.also)) &&
           without(without(without(words, one.head), one.also), one.may).empty();
  });
  if (found == meanings.end()) return false;
  heading.role = found->role;
  heading.fit = found->fit;
  return true;
}

/// The role of a heading that is on the closed list. `noun` is its last word.
Role unread_role(const Words& words, std::string_view noun, const Heading& heading) {
  const bool is_a280 = noun.size() == 4 && noun[0] == 'a' && lacks_unit(noun.substr(1));
  if (has_any(words, "MEASURED") || is_among(noun, "READING") || is_a280) return Role::reading;
  if (is_among(noun, "NOTE")) return Role::notes;
  if (has_any(words, "STOCK")) return Role::stock;
  const bool has_amount =
      heading.measure == Measure::concentration || heading.measure == Measure::volume;
  return is_among(noun, "BOOKKEEPING INDEX") && !has_amount ? Role::bookkeeping : Role::unknown;
}

/// `words` are those that are neither small nor the tag.
void classify(Words words, std::string_view noun, Heading& heading) {
  if (take_meaning(words, heading)) return;
  heading.role = unread_role(words, noun, heading);
  if (heading.role != Role::unknown) return;
  // A unit stands for its word, so "Final (mM)" is a final concentration.
  const bool names_volume = has_any(words, "VOLUME");
  if (heading.measure == Measure::concentration) words.emplace_back("conc");
  if (heading.measure == Measure::volume) words.emplace_back("vol");
  if (take_meaning(words, heading)) return;
  if (has_any(words, "dilution dilutions")) heading.role = Role::dilution;
  if (has_any(words, "CONC")) heading.role = Role::concentration;
  if (names_volume) heading.role = Role::volume;
  if (heading.role == Role::unknown) return;
  heading.fit = has_any(words, "final") ? Fit::final : Fit::loose;
  heading.is_vague = true;
}

/// Takes the unit and the strength into `heading`, and returns the words.
Words sort_terms(const std::vector<Term>& terms, Heading& heading) {
  Words words;
  for (const Term& term : terms) {
    const std::string& text = term.text;
    if (term.kind == Term::Kind::strength) heading.strength = text;
    if (term.kind == Term::Kind::word) {
      words.push_back(text);
      heading.is_scaled |= text.find("10^") != std::string::npos || text.starts_with("x10") ||
                           text.starts_with("1e") || (text == "x" && term.in_brackets);
    } else if (term.kind == Term::Kind::unit) {
      heading.is_scaled |= !std::exchange(heading.unit, text).empty();
    }
  }
  heading.measure = measure_of_unit(heading.unit);
  // Doses may be spaced by logarithms without being any.
  if (has_any(words, "half spaced scale series")) std::erase(words, "log");
  // The "u M" of a heading that was cut into words is not molar.
  heading.is_scaled |=
      has_any(words, "log ln") || (lower(heading.unit) == "m" && has_any(words, "u m n p"));
  return words;
}

std::string bare_name(const std::string& text, const std::vector<Term>& terms) {
  std::size_t end = text.size();
  for (auto term = terms.rbegin(); term != terms.rend() && term->offset > 0; ++term) {
    if (term->kind != Term::Kind::unit && !term->in_brackets) break;
    const std::size_t start =
        term->in_brackets ? text.find_last_of("([", term->offset) : term->offset;
    // The brackets of "poly(A)" are part of its name.
    if (start > 0 && (term->kind == Term::Kind::unit || text[start - 1] == ' ')) end = start;
  }
  return text.substr(0, end == text.size() ? end : text.find_last_not_of(" _,./", end - 1) + 1);
}

/// Of a heading that names no listed fluid.
bool names_filler(const Heading& heading, const std::vector<Term>& terms, const TableUse& use) {
  std::string name;
  for (const Term& term : terms) {
    if (term.kind == Term::Kind::word && term.offset < heading.name.size()) name += " " + term.text;
  }
  name = replaced(name, "h 2o", "h2o");
  const Words words = without(split(trimmed(name), ' '), "VOLUME SMALL");
  if (!has_any(words, "WATER")) {
    return words.size() == 1 && has_any(words, "FILLER") && heading.strength.empty() &&
           use.buffer.empty();
  }
  const std::string buffer = lower(plain_spelling(use.buffer));
  return without(words, "WATER PURE").empty() &&
         (buffer.empty() || has_any(split(buffer, ' '), "WATER"));
}

}  // namespace

Quantity TableUse::strength_of(const std::string& fluid) const {
  return quantity_in(strengths.contains(fluid) ? strengths.at(fluid) : "0").value_or(Quantity());
}

bool Heading::has(std::string_view list) const { return has_any(split(words, ' '), list); }

Vocabulary::Vocabulary(const TableUse& asked) : use(asked) {
  for (const std::string& fluid : use.fluids) {
    std::string key;
    for (const Term& term : terms_of(fluid)) key += lower(term.text);
    fluids_.emplace(key, fluid);
  }
}

/// Tries the whole, and then leaves out ever more of what only describes a fluid.
std::string Vocabulary::fluid_in(const std::vector<Term>& terms) const {
  enum Drop : std::uint8_t { units = 1, qualifiers = 2, strengths = 4, brackets = 8, acidity = 16 };
  for (int drop = 0; drop < 2 * acidity && !fluids_.empty(); ++drop) {
    std::string key;
    for (bool is_acidity = false; const Term& term : terms) {
      is_acidity = (term.text == "ph" && &term != &terms.back()) ||
                   (is_acidity && term.kind == Term::Kind::word && is_digit(term.text[0]));
      const bool qualifies =
          is_among(term.text, "CONC VOLUME SMALL final target desired amount added stock solution");
      const int marks = (term.kind == Term::Kind::unit ? units : 0) | (qualifies ? qualifiers : 0) |
                        (term.kind == Term::Kind::strength ? strengths : 0) |
                        (term.in_brackets ? brackets : 0) | (is_acidity ? acidity : 0);
      if ((marks & drop) == 0) key += lower(term.text);
    }
    if (!key.empty() && fluids_.count(key) == 1) return fluids_.find(key)->second;
  }
  return "";
}

Heading Vocabulary::parse(const std::string& text) const {
  if (use.lists(text)) {
    return {.role = Role::fluid, .name = text, .fluid = text, .words = lower(text)};
  }
  const std::vector<Term> terms = terms_of(text);
  Heading heading{Role::unknown, Fit::plain, false, bare_name(text, terms), fluid_in(terms)};
  Words words = sort_terms(terms, heading);
  const bool is_of_units = has_any(words, "unit units uom");
  words = without(words, "unit units uom");
  for (const std::string_view word : words) {
    heading.words.append(heading.words.empty() ? "" : " ").append(word);
  }
  if (heading.strength.empty() && heading.has("per") && heading.has("liter litre l")) {
    heading.strength = "1 L";
  }
  words = without(words, "SMALL");
  const auto tag = std::ranges::find_if(words, [](std::string_view word) {
    return (is_digit(word[0]) ? lacks_unit(word) : word.size() == 1 && !is_one_of(word, "n x #")) ||
           is_one_of(word, "row col");
  });
  if (tag != words.end() && (words.size() > 1 || is_of_units)) {
    heading.tag = is_letter((*tag)[0]) ? tag->substr(0, 1) : *tag;
    words.erase(tag);
  }
  // "Time (min)" is a time, and "tris pH 8" no pH.
  std::string_view noun;
  for (const Term& term : terms) {
    if (!term.in_brackets && std::ranges::count(words, term.text) > 0) noun = term.text;
  }
  if (!heading.tag.empty() && words.size() > 1 && is_one_of(noun, "ph type grade lot")) noun = "";
  if (text.starts_with('[') && text.find(']') != std::string::npos && !words.empty()) {
    words.emplace_back("conc");
  }
  classify(words, noun, heading);
  heading.is_filler = heading.fluid.empty() && names_filler(heading, terms, use);
  // It may be what is made, or what is pipetted in.
  heading.is_vague |= heading.role == Role::volume && !heading.has("per final total") &&
                      heading.has(use.of_blend ? "sample" : "sample transfer add added");
  if (is_of_units) heading.role = Role::unit;
  // "kcl (measured)" and "kcl stock (M)" only speak of a fluid, and "kcl stock (uL)" is one.
  const bool is_of_stock =
      heading.role == Role::stock && !heading.has("VOLUME") &&
      (use.in_parts ? heading.measure == Measure::concentration || heading.has("CONC")
                    : heading.measure != Measure::volume);
  const bool is_remark = is_of_units || is_of_stock || heading.has("MEASURED");
  if (!heading.fluid.empty() && (!is_remark || lower(heading.name) == lower(heading.fluid)) &&
      !heading.has("measured lot")) {
    heading.role = Role::fluid;
  }
  return heading;
}

const Heading& Vocabulary::read(const std::string& text) const {
  const auto [entry, is_new] = known_.try_emplace(text);
  Heading& heading = entry->second;
  if (!is_new) return heading;
  heading = parse(replaced(replaced(text, "（", "("), "）", ")"));
  heading.is_filler |= !use.buffer.empty() && heading.fluid == use.buffer;
  return heading;
}

}  // namespace synth
