// Proposes what each column of a table holds. This is the only step that guesses.
#include <array>
#include <cmath>
#include <utility>

#include "synth/tables/mapping/survey.h"

namespace synth {
namespace {

/// With no heading that says so, the likeliest column. Cells such as "5 mM" speak for themselves.
void guess_concentration(Survey& survey) {
  const auto is_sure = [](const Surveyed* one) {
    const bool is_open = one->role <= Role::reagent || one->role == Role::unknown;
    return is_open && one->measure > Measure::bare && !one->cells.back()->text.ends_with('%');
  };
  const auto promise = [&](const Surveyed* one) {
    const bool is_index = one->is_naming() || one->role == Role::bookkeeping;
    return std::tuple(is_sure(one), !is_index, one->role < Role::stock, one->measure);
  };
  const Columns guesses =
      survey.where([](auto& one) { return one.has_numbers() && one.measure < Measure::volume; });
  if (guesses.empty()) return;
  Surveyed* guess = std::ranges::max(guesses, {}, promise);
  guess->taken = guess->role == Role::factor ? Role::dilution : Role::concentration;
  if (is_sure(guess)) return;
  survey.doubt(*guess, "no column is headed as the concentration, though {} may be it");
}

void take_concentration(Survey& survey) {
  for (Surveyed* stock : survey.use.of_inputs ? survey.with(Role::stock) : Columns()) {
    if (stock->measure != Measure::concentration && !stock->has("conc concentration")) continue;
    stock->role = Role::concentration;
    stock->fit = Fit::loose;
  }
  Columns rivals = survey.with(Role::concentration);
  if (rivals.empty()) rivals = survey.headed(Role::concentration);
  if (rivals.empty() && !survey.has(Role::dilution)) return guess_concentration(survey);
  if (rivals.empty()) return survey.take_one(survey.with(Role::dilution), Role::dilution);
  // Of two that are as sure, the likelier is in the stock's kind of unit.
  const auto& stocks = survey.use.strengths;
  const Unit own = survey.use.strength_of(stocks.empty() ? "" : stocks.begin()->first).unit;
  std::ranges::stable_sort(rivals, std::greater(), [&](auto* one) {
    const bool converts = unit_named(one->unit).value_or(Unit()).kind == own.kind;
    return std::tuple(!one->is_vague, one->fit, converts && !own.kind.empty());
  });
  const Surveyed& best = *rivals[0];
  // A unit or square brackets show that further words name what is dissolved. So does "conc" after
  // words that are known to mean nothing else.
  const bool names_analyte =
      is_one_of(split(best.words, ' ').back(), "conc concn concentration") &&
      !best.has("READING BOOKKEEPING FILLER VEHICLE max min maximum minimum");
  if (best.is_vague && best.measure != Measure::concentration && best.name[0] != '[' &&
      !names_analyte) {
    survey.doubt(best, "not every word of {} is known, so it may not be the concentration");
  }
  const bool is_final = best.fit == Fit::final && !survey.use.of_inputs;
  for (Surveyed* other : rivals) {
    const bool is_earlier = is_final && other->fit != Fit::final && !other->is_vague;
    other->is_left_out = other != &best && (is_earlier || other->has("VEHICLE"));
  }
  std::erase_if(rivals, [](auto* other) { return other->is_left_out; });
  survey.take_one(rivals, Role::concentration);
  // How a dose was reached changes nothing. One that is the same in each row may be the stock's.
  const bool is_reached = is_final || (!survey.use.of_inputs && survey.parted(best).count > 1);
  for (Surveyed* column : survey.where(&Surveyed::is_dilution)) column->is_left_out = is_reached;
}

/// A plate's caption is often a sentence, so each of its words is weighed alone.
bool is_of_other_numbers(const Heading& caption, const TableUse& use) {
  const bool is_of_stock = caption.has("stock source") && caption.strength.empty();
  if (caption.measure >= Measure::volume || caption.is_scaled) return true;
  if (is_of_stock && !use.of_inputs) return true;
  if (caption.measure == Measure::concentration && caption.unit != "%") {
    return caption.role == Role::reading;
  }
  return !caption.has("assay screen layout map") &&
         (caption.has(
              "READING MEASURED VOLUME droplets replicates time temperature ph factor factors") ||
          caption.role == Role::reading);
}

/// True for one digit that was halved or doubled, in any decade, as 0.3, 48 and 15.625 are.
bool is_round(const Rational& value) {
  mixgraph::Integer rest = mixgraph::odd_part(value.get_num());
  while (rest % 5 == 0) rest /= 5;
  return rest < 10;
}

/// Doses are chosen, so they are round or the steps of a series. Readings fall anywhere.
bool seems_measured(const Column& plate) {
  // Twofold to tenfold and half-log, for doses that were rounded to three digits.
  constexpr std::array factors = {2.0, 3.0, 3.162, 4.0, 5.0, 10.0};
  constexpr double slack = 0.01;
  // A plate of doses may have a few odd ones, but by chance under half of any numbers are round.
  constexpr std::size_t one_odd_in = 4;
  std::set<Rational, std::greater<>> values;
  for (const Cell* cell : plate.cells) {
    values.insert(quantity_in(replaced(cell->text, ",", ".")).value_or(Quantity()).value);
  }
  values.erase(0);
  std::size_t odd = 0;
  for (Rational above; const Rational& value : values) {
    const double step = Rational(std::exchange(above, value) / value).get_d();
    const auto is_step = [&](double factor) { return std::abs(step / factor - 1) <= slack; };
    odd += is_round(value) || std::ranges::any_of(factors, is_step) ? 0 : 1;
  }
  return one_odd_in * odd > values.size();
}

void take_plates(Survey& survey) {
  const auto is_other = [&](const Heading* one) { return is_of_other_numbers(*one, survey.use); };
  Columns plates = survey.where(&Surveyed::has_numbers);
  std::ranges::stable_sort(plates, {}, is_other);
  if (plates.empty()) return;
  Surveyed& plate = *plates[0];
  plate.taken = plate.is_dilution() ? Role::dilution : Role::concentration;
  if (plates.size() > 1) survey.doubt(*plates[1], "a second plate, {}, starts here");
  const std::vector<Row>& titles = survey.table.titles;
  const std::string above = titles.empty() ? "" : titles.back().back().text;
  const Heading& title = survey.table.vocabulary.read(above);
  const bool is_known = plate.role != Role::unknown || plate.words.empty() ||
                        plate.has("plate layout map assay screen experiment standards curve") ||
                        plate.measure > Measure::bare || title.measure == Measure::concentration;
  // A bare percentage may be a viability.
  const auto says_doses = [&](const Cell& cell) {
    const Heading& said = survey.table.vocabulary.read(cell.text);
    return said.has("CONC dilution dilutions") ||
           (said.measure == Measure::concentration && said.unit != "%");
  };
  const bool has_units =
      plate.measure > Measure::bare && plate.unit.empty() && !plate.cells[0]->text.ends_with('%');
  const bool is_explained = has_units || says_doses(plate.head) || !plate.fluid.empty() ||
                            (!titles.empty() && std::ranges::any_of(titles.back(), says_doses));
  if (is_known && !is_other(&plate) && !is_other(&title)) {
    if (is_explained || !seems_measured(plate)) return;
    return survey.doubt(plate,
                        "no caption says what this plate holds, and its numbers look like readings "
                        "and not like doses; if they are doses, write 'Doses' above it");
  }
  const std::string caption = is_other(&title) ? quote(above) : "{}";
  survey.doubt(plate,
               "this plate is headed " + caption + ", so its numbers may not be concentrations");
}

/// A picklist moves liquid between wells, often by the nanolitre, and more of it for a higher dose.
bool may_be_transferred(Survey& survey, const Surveyed& volume) {
  const auto is_of_picklist = [](const Column& one) {
    return one.has("destination dest transfer") || (one.has("source src") && one.has("well plate"));
  };
  if (std::ranges::any_of(survey.table.columns, is_of_picklist)) return true;
  const Column* units = survey.units_for(volume);
  const Columns doses = survey.taken_as(Role::concentration);
  std::set<Rational> per_dose;
  for (const Row& row : survey.table.rows) {
    const Quantity own = quantity_in(volume.in(row).text).value_or(Quantity());
    const std::string unit = units != nullptr ? units->in(row).text : volume.unit;
    if (is_one_of(unit_named(unit).value_or(own.unit).symbol, "nL pL")) return true;
    const auto dose = doses.empty() ? std::nullopt : quantity_in(doses[0]->in(row).text);
    if (dose && dose->value != 0) per_dose.insert(own.value / (dose->value * dose->unit.size));
  }
  // Volumes that were rounded for the pipette keep their proportion to within a twentieth.
  return !per_dose.empty() && survey.parted(volume).count > 1 &&
         survey.parted(*doses[0]).count > 1 && *per_dose.rbegin() * 20 <= *per_dose.begin() * 21;
}

/// Beside what is pipetted, only a final volume is surely what to make.
void take_volume(Survey& survey) {
  Columns rivals;
  Columns pipetted;
  for (Surveyed* column : survey.where(&Surveyed::has_numbers)) {
    const bool is_made = column->role == Role::volume && !column->is_vague;
    const bool is_other =
        !survey.use.of_blend && (column->role == Role::volume || column->is_volume());
    column->is_left_out = is_made || is_other;
    if (column->is_left_out) (is_made ? rivals : pipetted).push_back(column);
  }
  std::ranges::stable_sort(rivals, std::greater(), &Heading::fit);
  if (std::ranges::count(survey.use.keys, "volume") == 0) return;
  const std::string_view cause = "the column {} may be the volume to make, or one that is pipetted";
  if (rivals.empty()) {
    const bool is_alone = pipetted.size() == 1 && pipetted[0]->role == Role::volume;
    if (is_alone && !pipetted[0]->has("diluent buffer water")) survey.doubt(*pipetted[0], cause);
  } else if (rivals[0]->fit == Fit::plain && (std::ranges::any_of(pipetted, &Surveyed::is_vague) ||
                                              may_be_transferred(survey, *rivals[0]))) {
    survey.doubt(*rivals[0], cause);
  } else {
    std::erase_if(rivals, [fit = rivals[0]->fit](auto* one) { return one->fit != fit; });
    survey.take_one(rivals, Role::volume);
  }
}

/// Units are read if they are those of a column that is read.
void take_units(Survey& survey) {
  std::set<const Column*> wanted;
  bool lacks_units = false;
  for (const Surveyed& column : survey.columns) {
    if (column.taken <= Role::unit || column.measure == Measure::ratio) continue;
    const Column* units = survey.units_for(column);
    wanted.insert(units);
    lacks_units |= units == nullptr && is_dose(*column.taken) && column.is_bare();
  }
  for (Surveyed* units : survey.headed(Role::unit)) {
    const bool is_wanted = wanted.contains(&survey.table.columns[units->index]);
    const bool may_be_wanted = lacks_units && measure_of_units(*units) == Measure::concentration &&
                               survey.table.vocabulary.read(units->words).role < Role::stock;
    if (is_wanted || may_be_wanted) units->taken = Role::unit;
    if (may_be_wanted && !is_wanted) survey.doubt(*units, "{} may be the units of another column");
  }
}

/// Doubts each column of numbers that has no role, and is not on the closed list.
void require_placed(Survey& survey) {
  const TableUse& use = survey.use;
  Words known = {"droplets", "tolerance", "replicates"};
  known.insert(known.end(), use.fluids.begin(), use.fluids.end());
  for (Surveyed* column : survey.amounts()) {
    const bool is_of_sample = column->role == Role::reagent || column->measure == Measure::mass ||
                              (column->has("cells") && column->is_bare());
    if (is_of_sample && !use.of_blend) continue;
    const std::string near(nearest(column->name, known).value_or(""));
    const std::string remedy = suggestion(
        column->name, known,
        use.of_blend ? "if it is a fluid, list it under 'stocks'" : "it may change a value");
    survey.doubt(*column, "the column {} has numbers, and is not known; " + remedy);
    // The likeliest map takes a slip for the stock that it is near.
    const bool is_new = std::ranges::count(survey.columns, near, &Surveyed::fluid) == 0;
    if (!is_new || !use.lists(near) || survey.taken_as(Role::fluid).empty()) continue;
    column->taken = Role::fluid;
    column->fluid = near;
  }
}

/// For bare doses that nothing gives a unit, the likeliest is that of their stock.
std::string guess_unit(const Surveyed& column, const Survey& survey) {
  const TableUse& use = survey.use;
  if (!column.is_bare() || use.has_unit || use.strengths.empty()) return "";
  try {
    Diagnostics unheard;
    if (!unit_in_titles(survey.table.titles, unheard).empty()) return "";
  } catch (const Refusal&) {
    return "";  // it states two
  }
  if (column.cells[0]->text.find('/') != std::string::npos) return "";
  const bool is_own = use.strengths.contains(column.fluid);
  return use.strength_of(is_own ? column.fluid : use.strengths.begin()->first).unit.symbol;
}

Proposal propose_block(Survey survey) {
  const TableUse& use = survey.use;
  if (use.of_blend) {
    take_blend(survey);
  } else if (survey.table.layout == Layout::plates) {
    take_plates(survey);
  } else if (!survey.take_series() &&
             (use.needs_concentration || survey.has(Role::concentration))) {
    take_concentration(survey);
  }
  if (!use.of_blend) survey.take_name();
  const auto is_bare = [](const Cell* cell) {
    return lacks_unit(cell->text) && cell->text != "0" && cell->text.find('/') == std::string::npos;
  };
  for (const Surveyed* column : survey.taken_as(Role::dilution)) {
    if (!column->is_vague && std::ranges::none_of(column->cells, is_bare)) continue;
    survey.doubt(*column, "the numbers of {} may be dilutions of the stock, or of something else");
  }
  take_volume(survey);
  for (const Role role : {Role::tolerance, Role::droplets, Role::replicates}) {
    if (std::ranges::count(use.keys, word_of(role)) == 0) continue;
    survey.take_one(survey.headed(role), role);
  }
  take_units(survey);
  require_placed(survey);
  Block block;
  for (const Surveyed& one : survey.columns) {
    if (!one.taken) continue;
    const std::string unit = is_dose(*one.taken) ? guess_unit(one, survey) : "";
    block.push_back({&survey.table.columns[one.index], *one.taken, one.fluid, unit});
  }
  return {{block}, survey.first_doubt};
}

/// A block may start with labels after an empty column, or as the first one did.
bool may_start_block(const Surveyed& column, const Survey& survey) {
  const Surveyed& first = survey.columns[0];
  const Surveyed& before = (&column)[-1];
  const bool is_after_gap =
      column.index > before.index + 1 && !survey.table.columns[column.index - 1].head.is_filled();
  const bool is_repeat = !column.name.empty() && column.name == first.name;
  if (is_after_gap) return is_repeat || column.is_naming() || !column.has_numbers();
  if (column.role == Role::reagent) return false;
  return is_repeat ||
         (column.is_naming() && column.role == first.role && before.role == Role::concentration);
}

}  // namespace

Proposal propose_mapping(const Table& table) {
  const Survey all(table, 0, table.columns.size());
  std::vector<std::size_t> starts = {0};
  for (std::size_t c = 1; c < all.columns.size() && table.layout == Layout::upright; ++c) {
    if (may_start_block(all.columns[c], all)) starts.push_back(all.columns[c].index);
  }
  starts.push_back(table.columns.size());
  const auto is_amount = [&](const Mapped& one) {
    const bool is_part = one.role == Role::volume && table.use.of_blend;
    return one->role < Role::stock && (is_dose(one.role) || is_part);
  };
  Proposal blocks;
  for (std::size_t b = 0; b + 1 < starts.size() && starts.size() > 2; ++b) {
    const Block block = propose_block({table, starts[b], starts[b + 1]}).mapping[0];
    if (std::ranges::any_of(block, is_amount)) blocks.mapping.push_back(block);
    if (blocks.mapping.size() < 2 || blocks.doubt) continue;
    const Column& start = table.columns[starts[b]];
    blocks.doubt.emplace(start.head.place,
                         "a second block may start at the column " + start.shown());
  }
  Proposal proposal = blocks.doubt ? blocks : propose_block(all);
  if (table.next_table && !proposal.doubt) {
    proposal.doubt.emplace(*table.next_table, "a second table starts here, and only one is read");
  }
  // A unit is guessed only where the user will check it.
  for (Mapped& mapped : proposal.mapping[0]) mapped.unit = proposal.doubt ? mapped.unit : "";
  return proposal;
}

}  // namespace synth
