// Proposes what each column of a table holds. This is the only step that guesses.
#include <fmt/core.h>

#include "synth/tables/mapping/survey.h"

namespace synth {
namespace {

/// With no heading that says so, the likeliest column. Cells such as "5 mM" speak for themselves.
void guess_concentration(Survey& survey) {
  const auto is_sure = [](const Column* one) {
    const bool is_open = one->role <= Role::reagent || one->role == Role::unknown;
    return is_open && one->measure > Measure::bare && !one->cells.back()->text.ends_with('%');
  };
  const auto promise = [&](const Column* one) {
    const bool is_index = one->is_naming() || one->role == Role::bookkeeping;
    return std::tuple(is_sure(one), !is_index, one->role < Role::stock, one->measure);
  };
  const Columns guesses = survey.where(
      [](const Column& one) { return one.has_numbers() && one.measure < Measure::volume; });
  if (guesses.empty()) return;
  Column* guess = std::ranges::max(guesses, {}, promise);
  guess->taken = guess->role == Role::factor ? Role::dilution : Role::concentration;
  if (!is_sure(guess)) {
    survey.doubt(*guess, "no column is headed as the concentration, though {} may be it");
  }
}

void take_concentration(Survey& survey) {
  for (Column* stock : survey.use.of_inputs ? survey.with(Role::stock) : Columns()) {
    if (stock->measure != Measure::concentration && !stock->has("conc concentration")) continue;
    stock->role = Role::concentration;
    stock->fit = Fit::loose;
  }
  Columns rivals = survey.with(Role::concentration);
  if (rivals.empty()) {
    rivals = survey.where([](const Column& one) { return one.role == Role::concentration; });
  }
  if (rivals.empty() && survey.with(Role::dilution).empty()) return guess_concentration(survey);
  if (rivals.empty()) return survey.take_one(survey.with(Role::dilution), Role::dilution);
  const Column& best = *rivals[0];
  // Only a unit or square brackets show that further words name what is dissolved.
  if (best.is_vague && best.measure != Measure::concentration && best.name[0] != '[') {
    survey.doubt(best, "not every word of {} is known, so it may not be the concentration");
  }
  const bool is_final = best.fit == Fit::final && !survey.use.of_inputs;
  for (Column* other : rivals) {
    const bool is_earlier = is_final && other->fit != Fit::final && !other->is_vague;
    other->is_left_out = other != &best && (is_earlier || other->has("dmso solvent vehicle"));
  }
  std::erase_if(rivals, [](const Column* other) { return other->is_left_out; });
  survey.take_one(rivals, Role::concentration);
  // How a dose was reached changes nothing. One that is the same in each row may be the stock's.
  const bool is_reached = is_final || (!survey.use.of_inputs && survey.parted(best).count > 1);
  for (const Role role : {Role::dilution, Role::factor}) {
    for (Column* column : survey.with(role)) column->is_left_out = is_reached;
  }
}

/// A plate's caption is often a sentence, so each of its words is weighed alone.
bool speaks_of_other_numbers(const Heading& caption, const Vocabulary& vocabulary) {
  const auto is_other = [&](std::string_view word) {
    return (vocabulary.read(std::string(word)).role == Role::reading && word != "log") ||
           is_one_of(word,
                     "volume volumes vol droplets replicates time temperature ph factor factors");
  };
  const bool is_of_stock = caption.has("stock source") && caption.strength.empty();
  if (caption.measure >= Measure::volume || caption.is_scaled) return true;
  if (is_of_stock && !vocabulary.use.of_inputs) return true;
  if (caption.measure == Measure::concentration && caption.unit != "%") {
    return caption.role == Role::reading;
  }
  return !caption.has("assay screen layout map") &&
         std::ranges::any_of(split(caption.words, ' '), is_other);
}

void take_plates(Survey& survey) {
  const auto is_other = [&](const Heading* one) {
    return speaks_of_other_numbers(*one, survey.vocabulary);
  };
  Columns plates = survey.where(&Column::has_numbers);
  std::ranges::stable_sort(plates, {}, is_other);
  if (plates.empty()) return;
  Column& plate = *plates[0];
  plate.taken = plate.role == Role::factor || plate.role == Role::dilution ? Role::dilution
                                                                           : Role::concentration;
  if (plates.size() > 1) survey.doubt(*plates[1], "a second plate, {}, starts here");
  const std::vector<Row>& titles = survey.table.titles;
  const std::string above = titles.empty() ? "" : titles.back().back().text;
  const Heading& title = survey.vocabulary.read(above);
  const bool is_known = plate.role != Role::unknown || plate.words.empty() ||
                        plate.has("plate layout map assay screen experiment standards curve") ||
                        plate.measure > Measure::bare || title.measure == Measure::concentration;
  if (is_known && !is_other(&plate) && !is_other(&title)) return;
  survey.doubt(plate,
               fmt::format("this plate is headed {}, so its numbers may not be concentrations",
                           is_other(&title) ? quote(above) : "{}"));
}

/// Beside what is pipetted, only a final volume is surely what to make.
void take_volume(Survey& survey) {
  Columns rivals = survey.with(Role::volume);
  const Columns pipetted = survey.where([&](const Column& one) {
    return !survey.use.of_blend &&
           (one.role == Role::volume ? one.is_vague : one.measure == Measure::volume);
  });
  std::erase_if(rivals, [](const Column* one) { return one->is_vague; });
  for (const Columns& some : {rivals, pipetted}) {
    for (Column* column : some) column->is_left_out = true;
  }
  if (std::ranges::count(survey.use.keys, "volume") == 0) return;
  const std::string_view cause = "the column {} may be the volume to make, or one that is pipetted";
  if (rivals.empty()) {
    const bool is_alone = pipetted.size() == 1 && pipetted[0]->role == Role::volume;
    if (is_alone && !pipetted[0]->has("diluent buffer water")) survey.doubt(*pipetted[0], cause);
  } else if (rivals[0]->fit == Fit::plain && std::ranges::any_of(pipetted, &Column::is_vague)) {
    survey.doubt(*rivals[0], cause);
  } else {
    std::erase_if(rivals, [fit = rivals[0]->fit](const Column* one) { return one->fit != fit; });
    survey.take_one(rivals, Role::volume);
  }
}

/// Units are read if they are those of a column that is read.
void take_units(Survey& survey) {
  std::set<std::size_t> wanted;
  bool lacks_units = false;
  for (const Column& column : survey.columns) {
    if (column.taken <= Role::unit || column.measure == Measure::ratio) continue;
    const std::optional<std::size_t> units = survey.units_for(column);
    if (units) wanted.insert(*units);
    lacks_units |= !units && is_dose(*column.taken) && column.measure == Measure::bare;
  }
  for (Column* units : survey.where([](const Column& one) { return one.role == Role::unit; })) {
    const bool may_be_wanted =
        lacks_units && survey.vocabulary.read(units->words).role < Role::stock &&
        measure_of_units(survey.table, units->index) == Measure::concentration;
    if (wanted.contains(units->index) || may_be_wanted) units->taken = Role::unit;
    if (may_be_wanted && !wanted.contains(units->index)) {
      survey.doubt(*units, "the units in {} may be those of another column");
    }
  }
}

/// Doubts each column of numbers that has no role, and is not on the closed list.
void require_placed(Survey& survey) {
  const TableUse& use = survey.use;
  Words known = {"droplets", "tolerance", "replicates"};
  known.insert(known.end(), use.fluids.begin(), use.fluids.end());
  for (Column* column : survey.where(&Column::may_be_amount)) {
    const bool is_of_sample = column->role == Role::reagent || column->measure == Measure::mass ||
                              (column->has("cells") && column->measure == Measure::bare);
    if (is_of_sample && !use.of_blend) continue;
    const std::string remedy = nearest(column->name, known) ? suggestion(column->name, known)
                               : use.of_blend ? "if it is a fluid, list it under 'stocks'"
                                              : "it may change a value";
    survey.doubt(*column, "the column {} has numbers, and is not known; " + remedy);
    // The likeliest map takes a slip for the stock that it is near.
    const std::string near(nearest(column->name, known).value_or(""));
    const bool is_new = std::ranges::count(survey.columns, near, &Column::fluid) == 0;
    if (is_new && std::ranges::count(use.fluids, near) > 0 &&
        !survey.taken_as(Role::fluid).empty()) {
      column->taken = Role::fluid;
      column->fluid = near;
    }
  }
}

/// For bare doses that nothing gives a unit, the likeliest is that of their stock.
std::string guess_unit(const Column& column, const Survey& survey) {
  const auto& strengths = survey.use.strengths;
  if (!is_dose(*column.taken) || column.measure != Measure::bare || survey.use.has_unit ||
      strengths.empty()) {
    return "";
  }
  Diagnostics unheard;

  bool has_title = true;
  unheard.attempt([&] { has_title = !unit_in_titles(survey.table.titles, unheard).empty(); });
  if (has_title || column.cells[0]->text.find('/') != std::string::npos) return "";
  const auto own =
      strengths.contains(column.fluid) ? strengths.find(column.fluid) : strengths.begin();
  return quantity_in(own->second).value_or(Quantity()).unit.symbol;
}

Proposal propose_block(Survey survey) {
  const TableUse& use = survey.use;
  if (use.of_blend) {
    take_blend(survey);
  } else if (survey.table.layout == Layout::plates) {
    take_plates(survey);
  } else if (!survey.take_series() &&
             (use.needs_concentration || !survey.with(Role::concentration).empty())) {
    take_concentration(survey);
  }
  if (!use.of_blend) survey.take_name();
  const auto is_bare = [](const Cell* cell) {
    return lacks_unit(cell->text) && cell->text != "0" && cell->text.find('/') == std::string::npos;
  };
  for (const Column* column : survey.taken_as(Role::dilution)) {
    if (!column->is_vague && std::ranges::none_of(column->cells, is_bare)) continue;
    survey.doubt(*column, "the numbers of {} may be dilutions of the stock, or of something else");
  }
  take_volume(survey);
  for (const Role role : {Role::tolerance, Role::droplets, Role::replicates}) {
    if (std::ranges::count(use.keys, word_of(role)) == 0) continue;
    survey.take_one(survey.where([&](const Column& one) { return one.role == role; }), role);
  }
  take_units(survey);
  require_placed(survey);
  Block block;
  for (const Column& one : survey.columns) {
    if (one.taken) block.push_back({one.index, *one.taken, one.fluid, guess_unit(one, survey)});
  }
  return {{block}, survey.first_doubt};
}

/// A block may start with labels after an empty column, or as the first one did.
bool may_start_block(const Column& column, const Survey& survey) {
  const Column& first = survey.columns[0];
  const Column& before = (&column)[-1];
  const bool is_after_gap =
      column.index > before.index + 1 && survey.table.header[column.index - 1].text.empty();
  const bool is_repeat = !column.name.empty() && column.name == first.name;
  if (is_after_gap) return is_repeat || column.is_naming() || !column.has_numbers();
  if (column.role == Role::reagent) return false;
  return is_repeat ||
         (column.is_naming() && column.role == first.role && before.role == Role::concentration);
}

}  // namespace

Proposal propose_mapping(const Table& table, const Vocabulary& vocabulary) {
  const Survey all(table, vocabulary, 0, table.header.size());
  std::vector<std::size_t> starts = {0};
  for (std::size_t c = 1; c < all.columns.size() && table.layout == Layout::upright; ++c) {
    if (may_start_block(all.columns[c], all)) starts.push_back(all.columns[c].index);
  }
  starts.push_back(table.header.size());
  const auto is_amount = [&](const Mapped& one) {
    const bool is_part = one.role == Role::volume && vocabulary.use.of_blend;
    return table.headings[one.column].role < Role::stock && (is_dose(one.role) || is_part);
  };
  Proposal blocks;
  for (std::size_t b = 0; b + 1 < starts.size() && starts.size() > 2; ++b) {
    const Block block = propose_block({table, vocabulary, starts[b], starts[b + 1]}).mapping[0];
    if (std::ranges::any_of(block, is_amount)) blocks.mapping.push_back(block);
    if (blocks.mapping.size() < 2 || blocks.doubt) continue;
    blocks.doubt = {table.header[starts[b]].place,
                    "a second block seems to start at the column " + table.shown(starts[b])};
  }
  Proposal proposal = blocks.doubt ? blocks : propose_block(all);
  if (table.next_table && !proposal.doubt) {
    proposal.doubt = {*table.next_table, "a second table starts here, and only one is read"};
  }
  // A unit is guessed only where the user will check it.
  for (Mapped& mapped : proposal.mapping[0]) mapped.unit = proposal.doubt ? mapped.unit : "";
  return proposal;
}

}  // namespace synth
