#include "synth/tables/mapping/heading.h"

#include <algorithm>
#include <array>
#include <utility>

namespace synth {
namespace {

// Lists of words, between spaces.
constexpr std::string_view concentration_words =
    "concentration concentrations conc concs concn molarity cf dose doses dosage";
constexpr std::string_view volume_words = "volume volumes vol vols";
constexpr std::string_view final_words =
    "final target desired wanted required needed nominal end working assay test well diluted";
constexpr std::string_view stock_words =
    "stock stocks initial start starting source src original input";
constexpr std::string_view index_words = "no nr num number # id";
constexpr std::string_view small_words = "of the per for in at each";
constexpr std::string_view water_words = "water h2o dh2o ddh2o dih2o sdh2o mqh2o milliq mq nfw";
constexpr std::string_view filler_words = "buffer diluent medium media solvent";
/// What may stand beside those, as in "nuclease-free water".
constexpr std::string_view purity_words =
    "sterile distilled deionized deionised di dd ultrapure ultra pure nuclease rnase dnase free nf "
    "pcr molecular mol biol biology grade milli q depc treated autoclaved";

// The closed list of what is never read. A noun counts where it ends the heading, as in "Buffer
// lot", and an adjective anywhere.
constexpr std::string_view bookkeeping_nouns =
    "plate barcode row column col index idx unnamed batch lot date day days time timepoint hour "
    "hours "
    "hr hrs min run order step group experiment expt replicate rep repeat ph temperature temp age "
    "grade "
    "class rank type category operator block blocks pt center catalog catalogue cat sku code ref "
    "rrid cas "
    "supplier "
    "vendor manufacturer company location slot box passage line clone year no nr num number # id";
constexpr std::string_view reading_nouns =
    "yield efficacy activity confluence response result results score absorbance abs od "
    "fluorescence luminescence rfu rlu mfi "
    "signal "
    "reading readings intensity area viability inhibition effect growth ct cq ic ec mic count "
    "counts "
    "change sd sem stdev error cv recovery mw fw mr weight mass density pka purity solubility "
    "price cost wavelength";
constexpr std::string_view reading_adjectives =
    "measured observed actual found calculated predicted mean average avg log ln intermediate dead "
    "void residual remaining aliquot overage excess";
constexpr std::string_view note_nouns =
    "note notes comment comments remark remarks description purpose function storage reference";

/// A heading has a meaning if it has a word of `head`, one of `also` if that is given, and no
/// others but those of `may`.
struct Meaning {
  Role role;
  Fit fit;
  std::string_view head;
  std::string_view also = {};
  std::array<std::string_view, 3> may = {};
};

constexpr std::string_view reagent_words =
    "reagent reagents component components ingredient ingredients fluid fluids chemical chemicals "
    "constituent item material materials supplement supplements antibody antibodies";
constexpr std::string_view agent_words =
    "compound compounds drug drugs solution solutions substance additive additives antibiotic "
    "inhibitor agent solute analyte";
constexpr std::string_view tube_words =
    "tube tubes vial label standard standards std calibrator control target condition recipe "
    "mixture mix formulation reaction id";
constexpr std::string_view added_words =
    "add added to use transfer reaction reactions rxn rxns well tube sample liter litre l";

/// The first that fits is taken.
constexpr auto meanings = std::to_array<Meaning>({
    {Role::count, Fit::plain, "doses concentrations concs dilutions", "n num number no nr # count"},
    {Role::count,
     Fit::plain,
     "points npoints ndoses steps count n",
     {},
     {"dose dilution", index_words}},
    {Role::factor, Fit::plain, "fold factor", {}, {"dilution dil serial step dose"}},
    {Role::factor, Fit::plain, "dilution", "step serial series"},
    {Role::from,
     Fit::plain,
     "top max maximum highest high first from",
     {},
     {concentration_words, final_words}},
    {Role::to,
     Fit::plain,
     "bottom min minimum lowest low last to",
     {},
     {concentration_words, final_words}},
    {Role::dilution, Fit::plain, "dilution dilutions", {}, {final_words, reagent_words, "ratio"}},
    {Role::concentration,
     Fit::final,
     concentration_words,
     final_words,
     {agent_words, reagent_words, "reaction rxn"}},
    {Role::concentration,
     Fit::plain,
     concentration_words,
     {},
     {agent_words, reagent_words, "standard std sample treatment level"}},
    {Role::volume,
     Fit::final,
     volume_words,
     "final total target desired wanted required needed",
     {added_words, "assay"}},
    {Role::volume, Fit::loose, volume_words, "reaction rxn assay", {added_words}},
    {Role::volume, Fit::plain, volume_words, {}, {added_words, reagent_words, "collect"}},
    {Role::total, Fit::plain, "total totals sum", {}, {"grand parts amount reaction rxn well"}},
    {Role::amount, Fit::final, "final"},
    {Role::amount,
     Fit::plain,
     "amount amounts quantity qty value parts",
     {},
     {added_words, final_words}},
    {Role::tolerance, Fit::plain, "tolerance"},
    {Role::droplets, Fit::plain, "droplets", {}, {index_words, "n"}},
    {Role::droplets, Fit::plain, "droplet", "count"},
    {Role::replicates, Fit::plain, "replicates reps repeats", {}, {index_words, "n technical"}},
    {Role::reagent, Fit::plain, reagent_words, {}, {"name stock solution primary secondary"}},
    {Role::reagent, Fit::loose, agent_words, {}, {"name id stock"}},
    {Role::well,
     Fit::plain,
     "well wells position destination dest",
     {},
     {index_words, "name target"}},
    {Role::name, Fit::final, "name names", {}, {tube_words, "sample"}},
    {Role::name, Fit::plain, "sample samples", {}, {index_words, tube_words}},
    {Role::name, Fit::loose, tube_words, {}, {index_words}},
});

bool has_any(const Words& words, std::string_view list) {
  return std::ranges::any_of(words, [&](std::string_view word) { return is_one_of(word, list); });
}

bool has_only(const Words& words, const Words& lists) {
  return std::ranges::all_of(words, [&](std::string_view word) {
    return std::ranges::any_of(lists, [&](std::string_view list) { return is_one_of(word, list); });
  });
}

bool take_meaning(const Words& words, Heading& heading) {
  const auto* const found = std::ranges::find_if(meanings, [&](const Meaning& one) {
    // "Standard (uM)" is no name.
    const bool holds_labels = one.role <= Role::reagent || one.role == Role::well;
    return (!holds_labels || heading.unit.empty()) && has_any(words, one.head) &&
           (one.also.empty() || has_any(words, one.also)) &&
           has_only(words, {one.head, one.also, one.may[0], one.may[1], one.may[2]});
  });
  if (found == meanings.end()) return false;
  heading.role = found->role;
  heading.fit = found->fit;
  return true;
}

/// The role of a heading that is on the closed list. `noun` is its last word.
Role unread_role(const Words& words, std::string_view noun, const Heading& heading) {
  const bool is_absorbance =
      noun.size() == 4 && noun[0] == 'a' && lacks_unit(noun.substr(1));  // A280
  if (has_any(words, reading_adjectives) || is_one_of(noun, reading_nouns) || is_absorbance) {
    return Role::reading;
  }
  if (is_one_of(noun, note_nouns)) return Role::notes;
  if (has_any(words, stock_words)) return Role::stock;
  const bool has_amount =
      heading.measure == Measure::concentration || heading.measure == Measure::volume;
  return is_one_of(noun, bookkeeping_nouns) && !has_amount ? Role::bookkeeping : Role::unknown;
}

/// `words` are those that are neither small nor the tag.
void classify(Words words, std::string_view noun, Heading& heading) {
  const bool is_concentration = heading.measure == Measure::concentration;
  if (take_meaning(words, heading)) return;
  heading.role = unread_role(words, noun, heading);
  if (heading.role != Role::unknown) return;
  // A unit stands for its word, so "Final (mM)" is a final concentration.
  const bool names_volume = has_any(words, volume_words);
  if (is_concentration) words.emplace_back("conc");
  if (heading.measure == Measure::volume) words.emplace_back("vol");
  if (take_meaning(words, heading)) return;
  if (has_any(words, "dilution dilutions")) heading.role = Role::dilution;
  if (has_any(words, concentration_words)) heading.role = Role::concentration;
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

}  // namespace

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
          has_only({term.text}, {concentration_words, volume_words, small_words,
                                 "final target desired amount added stock solution"});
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
  if (std::ranges::count(use.fluids, text) > 0) {
    return {.role = Role::fluid, .name = text, .fluid = text, .words = lower(text)};
  }
  const std::vector<Term> terms = terms_of(text);
  Heading heading{Role::unknown, Fit::plain, false, bare_name(text, terms), fluid_in(terms)};
  Words words = sort_terms(terms, heading);
  const bool is_of_units = std::erase_if(words, [](std::string_view word) {
                             return is_one_of(word, "unit units uom");
                           }) > 0;
  for (const std::string_view word : words) {
    heading.words.append(heading.words.empty() ? "" : " ").append(word);
  }
  if (heading.strength.empty() && heading.has("per") && heading.has("liter litre l")) {
    heading.strength = "1 L";
  }
  std::erase_if(words, [](std::string_view word) { return is_one_of(word, small_words); });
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
  // It may be what is made, or what is pipetted in.
  heading.is_vague |=
      heading.role == Role::volume && heading.has("sample") && !heading.has("per final total");
  if (is_of_units) heading.role = Role::unit;
  // "kcl (measured)" and "kcl stock (M)" only speak of a fluid, and "kcl stock (uL)" is one.
  const bool is_of_stock =
      heading.role == Role::stock && !heading.has(volume_words) &&
      (use.in_parts ? heading.measure == Measure::concentration || heading.has(concentration_words)
                    : heading.measure != Measure::volume);
  const bool is_remark = is_of_units || is_of_stock || heading.has(reading_adjectives);
  if (!heading.fluid.empty() && (!is_remark || lower(heading.name) == lower(heading.fluid)) &&
      !heading.has("measured lot")) {
    heading.role = Role::fluid;
  }
  return heading;
}

const Heading& Vocabulary::read(const std::string& text) const {
  const auto [entry, is_new] = known_.try_emplace(text);
  if (is_new) entry->second = parse(replaced(replaced(text, "（", "("), "）", ")"));
  return entry->second;
}

bool Vocabulary::is_filler(const Heading& heading) const {
  if (!heading.fluid.empty()) return heading.fluid == use.buffer;
  const std::string all = replaced(read(heading.name).words, "h 2o", "h2o");
  Words words = split(all, ' ');
  std::erase_if(
      words, [](std::string_view word) { return has_only({word}, {volume_words, small_words}); });
  if (!has_any(words, water_words)) {
    return words.size() == 1 && has_any(words, filler_words) && heading.strength.empty() &&
           use.buffer.empty();
  }
  return has_only(words, {water_words, purity_words}) &&
         (use.buffer.empty() ||
          has_any(split(lower(plain_spelling(use.buffer)), ' '), water_words));
}

}  // namespace synth
