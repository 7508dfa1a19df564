// Proposes the columns of a blend: one for each fluid, or one of reagents with their amounts.
#include <ranges>

#include "synth/tables/mapping/survey.h"

namespace synth {
namespace {

/// So many rows tell whether a column names stocks, or whether columns add up.
constexpr std::size_t telling_rows = 30;

constexpr auto target_or_not = "the column {} may be a target, or only describe the reagents";

Role amount_role(const Surveyed* column, const TableUse& use) {
  if (column->is_dilution()) return Role::dilution;
  const bool are_parts = column->holds_volumes() || (column->is_bare() && use.in_parts);
  return are_parts ? Role::volume : Role::concentration;
}

/// Of the first rows. A cell that is no number counts as nothing.
std::vector<Rational> sums_of(std::span<Surveyed* const> columns, const Table& table) {
  std::vector<Rational> sums(std::min(table.rows.size(), telling_rows));
  for (const Surveyed* column : columns) {
    for (std::size_t r = 0; r < sums.size(); ++r) {
      const std::string text = replaced(column->in(table.rows[r]).text, ",", ".");
      if (Cell{text, {}}.is_numeric()) sums[r] += quantity_in(text).value_or(Quantity()).value;
    }
  }
  return sums;
}

/// Of fluids that no stock names, the run that is whole without the few at its ends, or whose sum
/// the last one is; or else all.
std::span<Surveyed* const> whole_run(std::span<Surveyed* const> all, const Table& table) {
  constexpr std::size_t most_strays = 4;
  const Rational slack(1, 90);  // three thirds that were rounded to 0.33 are a hundredth short
  if (all.size() < 3) return all;
  const auto parts = all.first(all.size() - 1);
  const bool may_be_sum =
      all.back()->role == Role::volume || all[0]->role == Role::fluid || table.rows.size() > 2;
  if (may_be_sum && !all.back()->is_filler &&
      sums_of(parts, table) == sums_of(all.last(1), table)) {
    return parts;
  }
  for (std::size_t first = 0; first <= most_strays && table.rows.size() > 1; ++first) {
    for (std::size_t last = 0; last <= most_strays && first + last + 2 <= all.size(); ++last) {
      const auto run = all.subspan(first, all.size() - first - last);
      const std::vector<Rational> sums = sums_of(run, table);
      const Rational whole = sums[0] > 2 ? 100 : 1;
      const auto is_whole = [&](const Rational& sum) { return abs(sum - whole) <= whole * slack; };
      if (!all[0]->holds_volumes() && std::ranges::all_of(sums, is_whole)) return run;
    }
  }
  return all;
}

/// Among parts, a table may bring fluids of its own. Once `stocks` lists a mixture, only water
/// and a column of volumes are such fluids.
void take_unlisted_fluids(Survey& survey, std::size_t listed) {
  const bool has_mixture = survey.amounts().size() + listed > 1;
  for (Surveyed* column : survey.where(&Surveyed::has_numbers)) {
    // "Sample" may number the rows, or be what is mixed. "Temp" may be short for template.
    const bool may_be_mixed = is_one_of(column->words, "sample standard std control target mix") &&
                              !column->cells[0]->is_label();
    const bool may_number = column == survey.columns.data() && has_mixture && column->is_distinct();
    if (may_be_mixed ? may_number && column->cells[0]->text != "1"
                     : column->words == "temp" && column->role != Role::unknown) {
      survey.doubt(*column, "if the column {} is a fluid, list it under 'stocks'");
    }
    const bool is_bare_stock = column->role == Role::stock && column->is_bare() &&
                               !column->has("conc concentration well plate");
    if ((may_be_mixed && !may_number) || is_bare_stock) column->role = Role::unknown;
    const bool is_open =
        column->role == Role::unknown || column->role == Role::reagent ||
        (column->is_vague && (column->role == Role::volume || column->unit == "%"));
    const bool is_sure = column->is_filler || (!column->has("VOLUME") && column->is_volume());
    if (!is_open || column->name.empty() || (listed > 1 && !is_sure)) continue;
    const bool has_namesake =
        std::ranges::count(survey.table.columns, column->name, &Heading::name) > 1;
    column->fluid = has_namesake ? column->head.text : column->name;
    column->taken = Role::fluid;
  }
  const Columns all = survey.taken_as(Role::fluid);
  const auto run = whole_run(all, survey.table);
  for (Surveyed* column : all) {
    if (column->role != Role::fluid && std::ranges::count(run, column) == 0) column->taken.reset();
  }
}

/// False if it finds no mixture.
bool take_fluid_columns(Survey& survey) {
  const Columns listed = survey.headed(Role::fluid);
  Columns stocks = listed;
  std::erase_if(stocks, [&](auto* one) { return one->fluid == survey.use.buffer; });
  const bool in_parts = survey.use.in_parts ||
                        (!listed.empty() && std::ranges::all_of(stocks, &Surveyed::holds_volumes));
  for (Surveyed* column : listed) {
    // The volume of a stock beside its concentration follows from that, and so does the buffer's.
    const bool is_derived = std::ranges::count(stocks, column->fluid, &Surveyed::fluid) != 1;
    column->is_left_out = !in_parts && column->holds_volumes() && is_derived;
    if (!column->is_left_out) column->taken = Role::fluid;
  }
  if (in_parts) take_unlisted_fluids(survey, stocks.size());
  const Columns fluids = survey.taken_as(Role::fluid);
  if (listed.empty() && fluids.size() < 2) {
    for (Surveyed* column : fluids) column->taken.reset();
    return false;
  }
  const bool has_volumes = std::ranges::any_of(fluids, &Surveyed::holds_volumes);
  for (Surveyed* column : survey.amounts()) {
    if (column->is_vague) continue;
    const bool is_sum = column->is_bare() || (has_volumes && column->fit != Fit::plain);
    const bool is_total = column->role == Role::total || (column->role == Role::volume && is_sum);
    if (is_total && (in_parts || has_volumes)) column->taken = Role::total;
    // Among parts, a concentration with its unit only describes the row.
    column->is_left_out =
        column->role == (in_parts ? Role::concentration : Role::total) &&
        (!in_parts || (column->measure == Measure::concentration && !column->words.empty()));
  }
  survey.take_name();
  return true;
}

/// The columns that name reagents: first those whose cells are stocks, and then by their headings.
Columns reagent_columns(Survey& survey) {
  const auto rank = [&](const Surveyed& column) {
    std::size_t cells = 0;
    std::size_t labels = 0;
    std::size_t stocks = 0;
    for (const Cell* cell : column.cells | std::views::take(telling_rows)) {
      if (!cell->is_given()) continue;
      ++cells;
      labels += cell->is_label() ? 1 : 0;
      stocks += cell->is_label() && !survey.table.vocabulary.read(cell->text).fluid.empty() ? 1 : 0;
    }
    const bool is_headed =
        (column.role == Role::reagent || is_one_of(column.words, "stock stocks")) &&
        2 * labels > cells;
    const bool is_listed = 2 * stocks >= std::max<std::size_t>(cells, 1) &&
                           !column.has("solvent diluent vehicle") &&
                           (cells > 1 || !survey.use.in_parts);
    return std::tuple(is_listed || is_headed, is_listed, column.role == Role::reagent, column.fit,
                      !column.has("id stock"));
  };
  Columns found = survey.where([&](auto& one) { return std::get<0>(rank(one)); });
  std::ranges::stable_sort(found, std::greater(), [&](auto* one) { return rank(*one); });
  return found;
}

/// True if `column` gives some reagent just the concentration that the spec gives its stock.
bool repeats_stock(const Survey& survey, const Surveyed& reagent, const Surveyed& column) {
  const auto repeats = [&](const Row& row) {
    const std::string& text = column.in(row).text;
    const Quantity stock =
        survey.use.strength_of(survey.table.vocabulary.read(reagent.in(row).text).fluid);
    const auto own = quantity_in(text + (lacks_unit(text) ? column.unit : ""));
    return own && own->value != 0 && stock.value * stock.unit.size == own->value * own->unit.size;
  };
  return std::ranges::any_of(survey.table.rows | std::views::take(telling_rows), repeats);
}

/// The columns that are headed as amounts, of the one kind that is read.
Columns headed_amounts(Survey& survey, const Surveyed& reagent) {
  const bool has_volumes = std::ranges::any_of(survey.amounts(), &Surveyed::holds_volumes);
  for (Surveyed* column : has_volumes ? survey.with(Role::concentration) : Columns()) {
    const bool is_of_stock = !survey.use.in_parts && column->fit == Fit::plain &&
                             repeats_stock(survey, reagent, *column);
    if (is_of_stock) survey.doubt(*column, "the column {} seems to describe the stocks");
    column->is_left_out = is_of_stock || (survey.use.in_parts && column->measure != Measure::ratio);
  }
  Columns found;
  for (const Role role : {Role::concentration, Role::dilution, Role::volume, Role::amount}) {
    if (found.empty()) found = survey.with(role);
    std::erase_if(found, [](auto* one) { return one->is_vague || one->measure == Measure::mass; });
  }
  // A final concentration goes before a plain one, and a plain volume before a total.
  const auto is_lesser = [](auto* one) {
    return (one->fit == Fit::final) == (one->role == Role::volume);
  };
  if (!std::ranges::all_of(found, is_lesser)) std::erase_if(found, is_lesser);
  std::ranges::sort(found);
  return found;
}

/// Takes reagents that each have an amount with the same tag, or at their right.
bool take_pairs(Survey& survey, const Columns& reagents, const Columns& amounts) {
  std::map<Surveyed*, Surveyed*> reagent_of;
  for (Surveyed* reagent : reagents) {
    const auto tagged = std::ranges::find(amounts, reagent->tag, &Surveyed::tag);
    Surveyed* next = reagent == &survey.columns.back() ? reagent : reagent + 1;
    if (!reagent->tag.empty() && tagged != amounts.end()) {
      reagent_of.emplace(*tagged, reagent);
    } else if (next->role == Role::concentration || std::ranges::count(amounts, next) > 0) {
      reagent_of.emplace(next, reagent);
    }
  }
  if (reagent_of.size() < 2) return false;
  for (const auto& [amount, reagent] : reagent_of) {
    reagent->taken = Role::reagent;
    amount->taken = amount_role(amount, survey.use);
  }
  return true;
}

/// Takes each further column that tells targets apart, and returns the rows of each target.
RowGroups take_further_names(Survey& survey, const Surveyed* first, const Surveyed& reagent,
                             const Surveyed& amount) {
  const std::size_t rows = survey.table.rows.size();
  const RowGroups by_reagent = survey.parted(reagent);
  RowGroups groups = first != nullptr ? survey.parted(*first) : RowGroups();
  for (Surveyed* column : survey.where([](auto& one) { return !one.may_be_amount(); })) {
    const bool is_open = column->role == Role::unknown || column->role == Role::reagent;
    if (!is_open && !column->is_naming() && column->role != Role::bookkeeping) continue;
    const RowGroups finer = survey.parted(*column, groups);
    if (finer.count == groups.count) continue;
    const RowGroups met = survey.parted(reagent, groups);
    const bool is_place = column->has("plate barcode well row col column");
    const bool leads = column < (first != nullptr ? first : &reagent);
    // Rows that repeat a reagent with the same amount may be readings of one well.
    const bool parts_repeats =
        survey.parted(reagent, finer).count > met.count &&
        (is_place || column->is_naming() || survey.parted(amount, met).count > met.count);
    const bool follows_reagent =
        by_reagent.count < rows && survey.parted(*column, by_reagent).count == by_reagent.count;
    const bool may_group =
        leads &&
        (first != nullptr ? finer.count < rows
                          : is_open && (finer.count < rows || amount.role == Role::concentration));
    if (!parts_repeats && !is_place && (follows_reagent || !(may_group || column->is_naming()))) {
      continue;
    }
    if (!parts_repeats || !(leads || is_place || column->is_naming())) {
      survey.doubt(*column, "the column {} may tell targets apart, or only describe the reagents");
    }
    column->taken = Role::name;
    groups = finer;
  }
  return groups;
}

/// Where each row has reagents of one target, takes the columns that name it. A well is always one
/// target.
void take_target_names(Survey& survey, const Surveyed& reagent, const Surveyed& amount) {
  const std::size_t rows = survey.table.rows.size();
  const Columns names = survey.where(&Surveyed::is_naming);
  const auto well = std::ranges::find(names, Role::well, &Surveyed::role);
  Surveyed* first = names.empty() ? nullptr : names[0];
  if (well != names.end() && survey.parted(**well).of_row != survey.parted(*first).of_row) {
    first = *well;
  }
  if (first != nullptr) first->taken = Role::name;
  const RowGroups groups = take_further_names(survey, first, reagent, amount);
  if (first == nullptr || reagent.taken == Role::solute) return;
  if (reagent.cells.size() == rows && survey.parted(reagent, groups).count < rows) {
    survey.doubt(reagent, "the column {} gives a target one reagent twice");
  }
  const bool may_number = first->role == Role::name && first->fit == Fit::loose &&
                          (first->has_numbers() || first->has("id"));
  if (rows > 1 && groups.count == rows && reagent.is_distinct() && !amount.taken &&
      (may_number || amount_role(&amount, survey.use) == Role::volume)) {
    survey.doubt(
        *first,
        "by the column {}, each target would be one reagent alone; the rows may be one mix");
    first->taken.reset();
  }
}

/// With no heading of an amount, each column of numbers is a target, if they are alike.
void take_target_columns(Survey& survey) {
  const Columns all = survey.amounts();
  const auto holds_parts = [&](auto* one) { return amount_role(one, survey.use) == Role::volume; };
  const Role role = std::ranges::all_of(all, holds_parts) ? Role::volume : Role::concentration;
  const bool are_bare = std::ranges::all_of(all, &Surveyed::is_bare);
  for (Surveyed* column : all) {
    const bool is_odd = column->is_bare() && !are_bare;
    if (!is_odd) column->taken = column->is_dilution() ? Role::dilution : role;
    // A lone column is the amounts, unless its heading speaks of something else.
    const bool is_other = all.size() == 1 && are_bare && survey.use.in_parts &&
                          !column->holds_volumes() && column->has("CONC READING BOOKKEEPING");
    if (is_odd || is_other) survey.doubt(*column, target_or_not);
  }
}

/// Each of `amounts` is a target. A volume beside a concentration gives what that leaves out.
void take_recipes(Survey& survey, const Surveyed& reagent, const Columns& amounts) {
  for (Surveyed* column : amounts) {
    const bool is_again = column != amounts[0] && column->tag == amounts[0]->tag &&
                          column->strength == amounts[0]->strength;
    if (is_again) survey.doubt(*column, "the column {} may be a target, or say the same again");
    if (!is_again) column->taken = amount_role(column, survey.use);
  }
  const auto lacks_dose = [&](const Row& row) {
    const Heading& label = survey.table.vocabulary.read(reagent.in(row).text);
    return !amounts[0]->in(row).is_numeric() && !label.name.empty() && !label.has("total") &&
           !label.is_filler;
  };
  const bool in_volumes = amounts[0]->taken == Role::volume;
  bool needs_volumes =
      amounts.size() == 1 && !in_volumes && std::ranges::any_of(survey.table.rows, lacks_dose);
  for (Surveyed* column : survey.amounts()) {
    if (column->is_volume() && std::exchange(needs_volumes, false)) column->taken = Role::volume;
    // It is the same amount in other terms.
    column->is_left_out =
        column->measure == Measure::mass || (!in_volumes && column->holds_volumes()) ||
        (!column->is_vague && (column->role <= Role::total || column->role == Role::amount));
    if (!column->is_left_out) survey.doubt(*column, target_or_not);
  }
}

/// With no names, a reagent that comes again, or has several doses, is a target by itself.
void take_solutes(Survey& survey, Surveyed& reagent, const Surveyed& amount) {
  const auto is_list = [](const Cell* cell) {
    return !listed_amounts(cell->text, DecimalMark::unknown).empty();
  };
  if (amount_role(&amount, survey.use) == Role::volume) return;
  if (reagent.is_distinct() && !std::ranges::all_of(amount.cells, is_list)) return;
  if (!reagent.has("drug compound")) {
    survey.doubt(reagent, "each row of {} may be a target of its own, or part of one mix");
  }
  reagent.taken = Role::solute;
}

void take_reagent_rows(Survey& survey, const Columns& reagents) {
  Surveyed& reagent = *reagents[0];
  const Columns amounts = headed_amounts(survey, reagent);
  const Columns numbers = amounts.empty() ? survey.amounts() : amounts;
  const bool has_amounts = take_pairs(survey, reagents, amounts) || survey.take_series();
  const bool has_series = !survey.taken_as(Role::from).empty();
  if (!reagent.taken) reagent.taken = has_series ? Role::solute : Role::reagent;
  for (const Surveyed* other : reagents) {
    if (!other->taken && other->tag != reagent.tag) {
      survey.doubt(*other, reagent.shown() + " and {} may both be the reagent");
    }
  }
  if (numbers.empty()) return;
  if (!has_amounts || !survey.where(&Surveyed::is_naming).empty()) {
    take_target_names(survey, reagent, *numbers[0]);
  }
  const bool has_names = !survey.taken_as(Role::name).empty();
  if (!has_amounts && !has_names && numbers.size() == 1) take_solutes(survey, reagent, *numbers[0]);
  if (!has_amounts && !has_names && reagent.taken == Role::reagent) {
    return amounts.empty() ? take_target_columns(survey) : take_recipes(survey, reagent, amounts);
  }
  if (!has_amounts && amounts.empty()) {
    survey.doubt(*numbers[0], "no column is headed as the amount, though {} may be it");
  }
  if (!has_amounts) survey.take_one(numbers, amount_role(numbers[0], survey.use));
  const bool in_volumes = !survey.taken_as(Role::volume).empty();
  for (Surveyed* column : survey.amounts()) {
    const bool is_total =
        column->role == Role::total || (column->role == Role::volume && column->fit == Fit::final);
    if (column->role == Role::fluid) column->taken = Role::fluid;
    if (in_volumes && is_total) column->taken = Role::total;
    // It is the same amount in other terms.
    column->is_left_out =
        !column->is_vague && !is_total && column->role <= Role::volume && column->tag.empty();
  }
}

/// Beside columns of fluids, a column such as "Solution" may only describe each row.
bool only_describes(Survey& survey, const Surveyed& reagent) {
  const bool has_doses = !survey.use.in_parts && survey.has(Role::concentration);
  if (survey.has(Role::fluid)) return !has_doses || reagent.role != Role::reagent;
  const Columns telling = survey.where([&](auto& one) {
    return one.has_numbers() ? &one < &reagent && one.role == Role::unknown : one.is_naming();
  });
  const Columns headed = survey.where(
      [](auto& one) { return one.may_be_amount() && one.role != Role::unknown && !one.is_vague; });
  return survey.use.in_parts && headed.empty() &&
         survey.table.vocabulary.read(reagent.cells[0]->text).fluid.empty() &&
         (reagent.fit == Fit::loose || !reagent.is_distinct() || !telling.empty());
}

}  // namespace

void take_blend(Survey& survey) {
  const bool is_upright = survey.table.layout == Layout::upright;
  Columns reagents = is_upright ? reagent_columns(survey) : Columns();
  const bool may_have_fluids = reagents.empty() || only_describes(survey, *reagents[0]);
  if (may_have_fluids && take_fluid_columns(survey)) return;
  if (reagents.empty()) {
    const Columns labels = survey.where([](auto& one) {
      return one.cells[0]->is_label() && (one.role == Role::name || one.role == Role::unknown);
    });
    if (labels.empty() || !is_upright) return;
    reagents = {labels.back()};
    survey.doubt(*reagents[0],
                 "no column is a fluid's; list the fluids under 'stocks', unless {} names them");
  }
  take_reagent_rows(survey, reagents);
  for (const Surveyed* column : survey.taken_as(Role::volume)) {
    if (column->role != Role::concentration) continue;
    survey.doubt(*column, "no stock has a concentration, so {} may hold parts");
  }
}

}  // namespace synth
