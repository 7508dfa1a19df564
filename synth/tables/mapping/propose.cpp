#include "synth/tables/mapping/propose.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/tables/mapping/survey.h"

namespace synth {
namespace {

/// With no heading that says so, the likeliest column. Cells such as "5 mM" speak for themselves.
void guess_concentration(Survey& survey) {
  SurveyedColumns guesses = survey.where([](const SurveyedColumn& column) {
    return column.has_numbers() && column.measure != Measure::volume &&
           column.measure != Measure::mass;
  });
  const auto is_sure = [](const SurveyedColumn* column) {
    return column->measure > Measure::bare &&
           (column->role <= Role::reagent || column->role == Role::unknown) &&
           std::ranges::none_of(column->cells,
                                [](const Cell* cell) { return cell->text.ends_with('%'); });
  };
  std::ranges::stable_sort(guesses, std::greater(), [&](const SurveyedColumn* column) {
    return std::tuple(is_sure(column),
                      column->role != Role::name && column->role != Role::well &&
                          column->role != Role::bookkeeping,
                      column->role < Role::stock, column->measure);
  });
  if (guesses.empty()) return;
  SurveyedColumn& guess = *guesses[0];
  guess.taken = guess.role == Role::factor ? Role::dilution : Role::concentration;
  if (is_sure(&guess)) return;
  const Words known = {"concentration"};
  survey.doubt(guess, guess.name.size() > known[0].size() / 2 && nearest(guess.name, known)
                          ? "there is no column {}; did you mean 'concentration'?"
                          : "no column is headed as the concentration, though {} may be it");
}

void take_dilution(Survey& survey, SurveyedColumn& column) {
  column.taken = Role::dilution;
  if (std::ranges::any_of(column.cells, [](const Cell* cell) {
        return lacks_unit(cell->text) && cell->text != "0" &&
               cell->text.find('/') == std::string::npos;
      })) {
    survey.doubt(column,
                 "the bare numbers of {} may be dilutions of the stock, or of the row before");
  }
}

void take_concentration(Survey& survey) {
  for (SurveyedColumn* column : survey.with(Role::stock)) {
    if (survey.use.of_inputs &&
        (column->measure == Measure::concentration || column->has("conc concentration"))) {
      column->role = Role::concentration;
      column->fit = Fit::loose;
    }
  }
  SurveyedColumns rivals = survey.with(Role::concentration);
  if (rivals.empty())
    rivals = survey.where([](const SurveyedColumn& column) {
      return column.role == Role::concentration && !column.is_vague;
    });
  if (rivals.empty()) {
    const SurveyedColumns dilutions = survey.with(Role::dilution);
    return dilutions.empty() ? guess_concentration(survey) : take_dilution(survey, *dilutions[0]);
  }
  const SurveyedColumn& best = *rivals[0];
  // Only a unit shows that the further words of a heading name what is dissolved.
  if (best.is_vague && best.measure != Measure::concentration &&
      !survey.table.header[best.index].text.starts_with('[')) {
    survey.doubt(best, "not every word of {} is known, so it may not be the concentration");
  }
  std::erase_if(rivals, [&](SurveyedColumn* other) {
    const bool is_before = best.fit == Fit::final && other->fit != Fit::final && !other->is_vague &&
                           !survey.use.of_inputs;
    return other->is_left_out = other != &best && (is_before || other->has("dmso solvent vehicle"));
  });
  survey.take_one(rivals, Role::concentration);
  // How a concentration was reached changes nothing, unless it is the same in each row, as a
  // stock's is.
  const bool is_reached =
      !survey.use.of_inputs && (best.fit == Fit::final || survey.parted(best).count > 1);
  for (const Role role : {Role::dilution, Role::factor}) {
    for (SurveyedColumn* column : survey.with(role)) column->is_left_out = is_reached;
  }
}

/// A caption is often a title, so it need only not speak of other numbers than concentrations.
void take_plates(Survey& survey) {
  const auto speaks_of_other = [&](const Heading& heading) {
    const bool is_of_stock =
        heading.has("stock source") && heading.strength.empty() && !survey.use.of_inputs;
    return heading.measure == Measure::volume || heading.measure == Measure::mass ||
           heading.is_scaled || is_of_stock ||
           std::ranges::any_of(split(heading.words, ' '), [&](std::string_view word) {
             const Role role = survey.vocabulary.read(std::string(word)).role;
             return (role == Role::reading && word != "log") ||
                    is_one_of(word, "time temperature ph factor factors") ||
                    (role >= Role::volume && role <= Role::replicates && role != Role::total &&
                     heading.measure != Measure::concentration);
           });
  };
  SurveyedColumns plates = survey.where(
      [](const SurveyedColumn& column) { return column.index > 0 && column.has_numbers(); });
  std::ranges::stable_partition(
      plates, [&](const SurveyedColumn* plate) { return !speaks_of_other(*plate); });
  if (plates.empty()) return;
  SurveyedColumn& plate = *plates[0];
  plate.taken = plate.role == Role::factor || plate.role == Role::dilution ? Role::dilution
                                                                           : Role::concentration;
  if (plates.size() > 1) survey.doubt(*plates[1], "a second plate, {}, starts here");
  const std::vector<Row>& titles = survey.table.titles;
  const Heading& title = survey.vocabulary.read(
      titles.empty() || survey.table.separator == 0 ? "" : titles.back().back().text);
  const bool is_known = (plate.role != Role::unknown && plate.role != Role::factor) ||
                        plate.words.empty() || plate.measure > Measure::bare ||
                        plate.has("plate layout map") || title.measure == Measure::concentration;
  if (plate.role == Role::dilution) take_dilution(survey, plate);
  if (!is_known || speaks_of_other(plate))
    survey.doubt(plate, "this plate is headed {}, so its numbers may not be concentrations");
  if (speaks_of_other(title)) {
    survey.doubt(plate,
                 fmt::format("this plate stands under {}, so its numbers may not be concentrations",
                             quote(titles.back().back().text)));
  }
}

/// Beside what is pipetted, only a final volume is surely what to make.
void take_volume(Survey& survey) {
  SurveyedColumns all = survey.where([](const SurveyedColumn& column) {
    return column.has_numbers() && column.role != Role::unit &&
           (column.role == Role::volume || column.measure == Measure::volume);
  });
  const auto is_pipetted = [](const SurveyedColumn* column) {
    return column->is_vague || column->role != Role::volume;
  };
  SurveyedColumns rivals = survey.with(Role::volume);
  std::erase_if(rivals, is_pipetted);
  for (SurveyedColumn* column : all)
    column->is_left_out = !survey.use.of_blend || !is_pipetted(column);
  if (std::ranges::count(survey.use.keys, "volume") == 0) return;
  if (all.size() == 1 && all[0]->is_vague && all[0]->role == Role::volume && !survey.use.of_blend &&
      !all[0]->has("diluent buffer water medium solvent")) {
    survey.doubt(*all[0], "the column {} may be the volume to make, or one that is pipetted");
  }
  if (rivals.empty()) return;
  const Fit fit = rivals[0]->fit;
  if (fit == Fit::plain && !survey.use.of_blend &&
      std::ranges::any_of(all, [](const SurveyedColumn* column) { return column->is_vague; })) {
    return survey.doubt(*rivals[0],
                        "the column {} may be the volume to make, or one that is pipetted");
  }
  std::erase_if(rivals, [&](const SurveyedColumn* column) { return column->fit != fit; });
  survey.take_one(rivals, Role::volume);
}

/// Units go with the column that their heading names, or else with the numbers before them.
void take_units(Survey& survey) {
  const SurveyedColumns all =
      survey.where([](const SurveyedColumn& column) { return column.role == Role::unit; });
  const auto is_value = [](const SurveyedColumn& column) { return column.taken > Role::unit; };
  const bool lacks_units = std::ranges::any_of(survey.columns, [&](const SurveyedColumn& column) {
    return is_value(column) && column.unit.empty() && lacks_unit(column.cells[0]->text);
  });
  for (SurveyedColumn* units : all) {
    const auto is_owner = [&](const SurveyedColumn& column) {
      return column.has_numbers() && gives_units_of(*units, column, survey.vocabulary);
    };
    const SurveyedColumn& before = units == survey.columns.data() ? *units : units[-1];
    const bool follows_other = &before != units && before.has_numbers() && !before.taken &&
                               before.role != Role::unit &&
                               (before.role < Role::bookkeeping || !units->has_numbers()) &&
                               before.role != Role::name && before.role != Role::well;
    if (std::ranges::any_of(survey.columns, is_owner)) {
      units->is_left_out = std::ranges::none_of(survey.columns, [&](const SurveyedColumn& column) {
        return is_value(column) && is_owner(column);
      });
    } else if (survey.vocabulary.read(units->words).role >= Role::stock) {
      units->is_left_out = true;
    } else if (follows_other) {
      units->is_left_out =
          all.size() > 1 || !lacks_units || units->measure != Measure::concentration;
      if (!units->is_left_out)
        survey.doubt(*units, fmt::format("the units in {{}} may be only those of {}",
                                         survey.table.shown(before.index)));
    }
    if (!units->is_left_out) units->taken = Role::unit;
  }
}

/// Doubts each column of numbers that has no role, and is not on the closed list.
void require_placed(Survey& survey) {
  Words known = {"name", "droplets", "tolerance", "volume", "replicates"};
  known.insert(known.end(), survey.use.fluids.begin(), survey.use.fluids.end());
  for (const SurveyedColumn* column :
       survey.where([](const SurveyedColumn& one) { return one.has_numbers(); })) {
    const bool holds_labels = column->role <= Role::reagent || column->role == Role::well;
    if (column->role >= Role::stock ||
        (holds_labels && (!survey.use.of_blend || column->role != Role::reagent)) ||
        (column->measure == Measure::mass && !survey.use.of_blend)) {
      continue;
    }
    // Shorter words are too often near one another.
    constexpr std::size_t least_slip = 4;
    const bool is_slip = column->name.size() >= least_slip && nearest(column->name, known);
    survey.doubt(*column,
                 is_slip ? "there is no column {}; " + suggestion(column->name, known)
                 : survey.use.of_blend
                     ? "the column {} has numbers, and is not a stock; if it is a fluid, list it "
                       "under 'stocks'"
                     : "the column {} has numbers, and its heading does not say what they are");
  }
}

Proposal propose_block(const Table& table, const Vocabulary& vocabulary, std::size_t first,
                       std::size_t end) {
  Survey survey(table, vocabulary, first, end);
  const TableUse& use = vocabulary.use;
  if (use.of_blend) {
    take_blend(survey);
  } else {
    if (table.layout == Table::Layout::plates) {
      take_plates(survey);
    } else if (!survey.take_series() &&
               (use.needs_concentration || !survey.with(Role::concentration).empty())) {
      take_concentration(survey);
    }
    survey.take_name();
  }
  take_volume(survey);
  for (const Role role : {Role::tolerance, Role::droplets, Role::replicates}) {
    const SurveyedColumns rivals =
        survey.where([&](const SurveyedColumn& column) { return column.role == role; });
    for (SurveyedColumn* column : rivals) column->is_left_out = true;
    if (std::ranges::count(use.keys, word_of(role)) > 0) survey.take_one(rivals, role);
  }
  take_units(survey);
  require_placed(survey);
  Proposal proposal{{{}}, survey.first_doubt};
  for (const SurveyedColumn& column : survey.columns) {
    if (column.taken)
      proposal.mapping[0].push_back(
          {column.index, *column.taken, column.taken == Role::fluid ? column.fluid : ""});
  }
  return proposal;
}

/// Where a block may start: with labels after an empty column, or with a heading for the second
/// time.
std::vector<std::size_t> block_starts(const Table& table, const Vocabulary& vocabulary) {
  const Survey survey(table, vocabulary, 0, table.header.size());
  std::vector<std::size_t> starts = {0};
  for (std::size_t c = 1; c < survey.columns.size() && table.layout == Table::Layout::upright;
       ++c) {
    const SurveyedColumn& column = survey.columns[c];
    const SurveyedColumn& before = survey.columns[c - 1];
    const bool is_after_gap =
        column.index > before.index + 1 && table.header[column.index - 1].text.empty();
    const bool names = column.role == Role::name || column.role == Role::well;
    if ((!column.words.empty() &&
         table.header[column.index].text == table.header[survey.columns[0].index].text &&
         (column.role != Role::reagent || is_after_gap)) ||
        (is_after_gap && (names || !column.has_numbers())) ||
        (names && before.role == Role::concentration && survey.columns[0].role == column.role)) {
      starts.push_back(column.index);
    }
  }
  return starts;
}

}  // namespace

Proposal propose_mapping(const Table& table, const Vocabulary& vocabulary) {
  std::vector<std::size_t> starts = block_starts(table, vocabulary);
  starts.push_back(table.header.size());
  Proposal blocks;
  for (std::size_t b = 0; b + 1 < starts.size() && starts.size() > 2; ++b) {
    const Proposal one = propose_block(table, vocabulary, starts[b], starts[b + 1]);
    const auto is_amount = [&](const MappedColumn& mapped) {
      return table.headings[mapped.column].role < Role::stock &&
             (mapped.role == Role::concentration || mapped.role == Role::fluid ||
              (mapped.role == Role::volume && vocabulary.use.of_blend));
    };
    if (std::ranges::none_of(one.mapping[0], is_amount)) continue;
    blocks.mapping.push_back(one.mapping[0]);
    if (blocks.mapping.size() != 2) continue;
    blocks.doubt = {table.header[starts[b]].place,
                    fmt::format("a second block of the table seems to start at the column {}",
                                table.shown(starts[b]))};
  }
  Proposal proposal =
      blocks.doubt ? blocks : propose_block(table, vocabulary, 0, table.header.size());
  if (table.next_table && !proposal.doubt)
    proposal.doubt = {*table.next_table, "a second table starts here, and only one is read"};
  return proposal;
}

}  // namespace synth
