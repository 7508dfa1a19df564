// Proposes the columns of a blend: one for each fluid, or one of reagents with their amounts.
#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <span>

#include "synth/tables/mapping/survey.h"

namespace synth {
namespace {

/// So many rows tell whether a column names stocks, or whether columns add up.
constexpr std::size_t telling_rows = 30;

bool is_naming(const SurveyedColumn& column) {
  return column.role == Role::name || column.role == Role::well;
}

/// It may hold amounts, whatever its heading.
bool may_be_amount(const SurveyedColumn& column) {
  return column.has_numbers() && column.role < Role::stock && column.role != Role::unit &&
         !is_naming(column) && (column.role < Role::tolerance || column.role > Role::replicates);
}

Role amount_role(const SurveyedColumn& column, const TableUse& use) {
  if (column.role == Role::dilution || column.role == Role::factor) return Role::dilution;
  const bool is_bare_part =
      column.measure == Measure::bare && (column.role == Role::volume || use.in_parts);
  return column.measure == Measure::volume || is_bare_part ? Role::volume : Role::concentration;
}

// A column for each fluid.

/// Of the first rows. A cell that is no number counts as nothing.
std::vector<Rational> sums_of(std::span<SurveyedColumn* const> columns, const Table& table) {
  std::vector<Rational> sums(std::min(table.rows.size(), telling_rows));
  for (const SurveyedColumn* column : columns) {
    for (std::size_t r = 0; r < sums.size(); ++r) {
      const Cell* cell = filled(table.rows[r], column->index);
      if (const auto read =
              cell != nullptr ? quantity_in(replaced(cell->text, ",", ".")) : std::nullopt)
        sums[r] += read->value;
    }
  }
  return sums;
}

/// Doubts the first or last of fluids that nothing names, if the others are whole without it, or it
/// is their sum.
void weigh_fluids(Survey& survey, const SurveyedColumns& all) {
  const Rational slack(1, 90);  // three thirds that were rounded to 0.33 are a hundredth short
  const auto is_whole = [&](std::span<SurveyedColumn* const> some) {
    const std::vector<Rational> sums = sums_of(some, survey.table);
    const Rational whole = sums[0] > 2 ? 100 : 1;
    return sums.size() > 1 && std::ranges::all_of(sums, [&](const Rational& sum) {
             return abs(sum - whole) <= whole * slack;
           });
  };
  constexpr std::size_t most_strays = 4;
  if (all.size() < 3 || is_whole(all)) return;
  const std::span<SurveyedColumn* const> span = all;
  for (std::size_t first = 0; first <= most_strays; ++first) {
    for (std::size_t last = 0; last <= most_strays && first + last + 2 <= all.size(); ++last) {
      const auto inner = span.subspan(first, all.size() - first - last);
      const bool is_sum = first == 0 && last == 1 &&
                          (all.back()->role == Role::volume || survey.table.rows.size() > 2) &&
                          sums_of(inner, survey.table) == sums_of(span.last(1), survey.table);
      if (!is_sum && (all[0]->measure == Measure::volume || !is_whole(inner))) continue;
      for (SurveyedColumn* column : all) {
        const bool is_sure = column->role == Role::fluid || survey.vocabulary.is_filler(*column);
        if (std::ranges::count(inner, column) == 0 && !is_sure) column->taken.reset();
      }
      return;
    }
  }
}

/// Among parts, a table may bring fluids of its own. Once `stocks` lists a mixture, only water is
/// one.
void take_unlisted_fluids(Survey& survey, std::size_t listed) {
  const std::size_t numbers = survey.where(may_be_amount).size() + listed;
  for (SurveyedColumn& column : survey.columns) {
    if (!column.is_open() || !column.has_numbers() || column.name.empty()) continue;
    // "Sample" may number the rows, or be what is mixed. "Temp" and "Col" may be template and
    // collagen.
    const bool may_be_mixed =
        is_one_of(column.words, "sample standard std control target mixture mix label") &&
        !is_label(*column.cells[0]);
    const bool may_number =
        &column == survey.columns.data() && numbers > 1 && survey.is_distinct(column);
    if ((may_be_mixed && may_number && column.cells[0]->text != "1") ||
        (column.role == Role::bookkeeping &&
         (lower(survey.table.header[column.index].text) == "temp" ||
          (column.words == "col" &&
           survey.where([](const SurveyedColumn& other) { return other.words == "row"; })
               .empty())))) {
      survey.doubt(column,
                   "the column {} may be a fluid or not; if it is one, list it under 'stocks'");
    }
    if (may_be_mixed && !may_number) column.role = Role::unknown;
    const bool is_nameless = column.role == Role::unknown || column.role == Role::reagent ||
                             (column.role == Role::volume && column.is_vague);
    if (is_nameless && column.measure != Measure::mass &&
        (listed < 2 || survey.vocabulary.is_filler(column))) {
      column.taken = Role::fluid;
      column.fluid = std::ranges::count(survey.table.headings, column.name, &Heading::name) > 1
                         ? survey.table.header[column.index].text
                         : column.name;
    }
  }
  SurveyedColumns all;
  for (SurveyedColumn& column : survey.columns) {
    if (column.taken == Role::fluid) all.push_back(&column);
  }
  if (listed < 2) weigh_fluids(survey, all);
}

/// False if it finds no mixture.
bool take_fluid_columns(Survey& survey) {
  const SurveyedColumns listed =
      survey.where([](const SurveyedColumn& column) { return column.role == Role::fluid; });
  const auto holds_parts = [](const SurveyedColumn* column) {
    return column->measure == Measure::volume ||
           (column->measure == Measure::bare && column->has("volume vol"));
  };
  const auto is_stock = [&](const SurveyedColumn* column) {
    return column->fluid != survey.use.buffer;
  };
  const bool in_parts =
      survey.use.in_parts ||
      std::ranges::any_of(listed | std::views::filter(is_stock), holds_parts) ||
      (std::ranges::none_of(listed, is_stock) && std::ranges::any_of(listed, holds_parts));
  for (SurveyedColumn* column : listed) {
    // The volume of a stock beside its concentration, or of the buffer among concentrations,
    // follows from them.
    const auto is_twin = [&](const SurveyedColumn* other) {
      return other->fluid == column->fluid && holds_parts(other) == survey.use.in_parts &&
             holds_parts(other) != holds_parts(column);
    };
    column->is_left_out =
        std::ranges::any_of(listed, is_twin) || (!in_parts && holds_parts(column));
    if (!column->is_left_out) column->taken = Role::fluid;
  }
  const auto count = [&](const auto& test) {
    return static_cast<std::size_t>(std::ranges::count_if(survey.columns, test));
  };
  if (in_parts)
    take_unlisted_fluids(survey, count([&](const SurveyedColumn& column) {
                           return column.taken && is_stock(&column);
                         }));
  if (listed.empty() && count([](const SurveyedColumn& column) { return column.taken.has_value(); }) < 2) {
    for (SurveyedColumn& column : survey.columns) column.taken.reset();
    return false;
  }
  const bool has_volumes = count([](const SurveyedColumn& column) {
                             return column.taken && column.measure == Measure::volume;
                           }) > 0;
  for (SurveyedColumn* column : survey.where(may_be_amount)) {
    const bool is_whole =
        column->role == Role::volume && !column->is_vague &&
        (column->measure == Measure::bare || (has_volumes && column->fit != Fit::plain));
    if (in_parts && (column->role == Role::total || is_whole) &&
        count([](const SurveyedColumn& other) { return other.taken == Role::total; }) == 0)
      column->taken = Role::total;
    // Among parts, a concentration with its unit only describes the row.
    column->is_left_out = in_parts ? column->role == Role::concentration && !column->is_vague &&
                                         column->measure == Measure::concentration
                                   : column->role == Role::total;
  }
  survey.take_name();
  return true;
}

// A column of reagents.

/// The columns that name reagents, with the surest first.
SurveyedColumns reagent_columns(Survey& survey) {
  const auto share = [&](const SurveyedColumn& column, const auto& test) {
    const auto cells = column.cells | std::views::take(telling_rows);
    return 2 * std::ranges::count_if(cells, test) >=
               std::ranges::count_if(cells,
                                     [](const Cell* cell) { return !is_none(cell->text); }) &&
           std::ranges::any_of(cells, test);
  };
  const auto rank = [&](const SurveyedColumn& column) {
    const bool is_headed = column.role == Role::reagent || is_one_of(column.words, "stock stocks");
    const bool is_listed =
        column.role != Role::unit && !column.has("solvent diluent vehicle") &&
        (column.cells.size() > 1 || !survey.use.in_parts || is_headed) &&
        share(column, [&](const Cell* cell) {
          return is_label(*cell) && !survey.vocabulary.read(cell->text).fluid.empty();
        });
    const bool is_named = is_headed && share(column, [](const Cell* cell) {
                            return is_label(*cell) && !is_none(cell->text);
                          });
    return std::tuple(is_listed, is_named,
                      is_named && column.role == Role::reagent && column.fit == Fit::plain,
                      is_named && !column.has("id stock stocks"));
  };
  SurveyedColumns found = survey.where([&](const SurveyedColumn& column) {
    return std::get<0>(rank(column)) || std::get<1>(rank(column));
  });
  std::ranges::stable_sort(found, std::greater(),
                           [&](const SurveyedColumn* column) { return rank(*column); });
  return found;
}

/// The columns that are headed as amounts, of the one kind that is read.
SurveyedColumns headed_amounts(Survey& survey) {
  SurveyedColumns found;
  for (const Role role : {Role::concentration, Role::dilution, Role::volume, Role::amount}) {
    const bool is_later =
        role == Role::concentration && survey.use.in_parts &&
        !(survey.with(Role::volume).empty() && survey.with(Role::dilution).empty());
    if (found.empty() && !is_later) found = survey.with(role);
    std::erase_if(found, [](const SurveyedColumn* column) {
      return column->is_vague || column->measure == Measure::mass;
    });
  }
  if (found.empty()) return found;
  // A final concentration goes before a plain one, and a plain volume before a total.
  const bool wants_final = found[0]->role != Role::volume;
  const auto is_lesser = [&](const SurveyedColumn* column) {
    return (column->fit == Fit::final) != wants_final;
  };
  if (!std::ranges::all_of(found, is_lesser)) std::erase_if(found, is_lesser);
  std::ranges::sort(found);
  return found;
}

/// Takes reagents that each have an amount with the same tag, or at their right.
bool take_pairs(Survey& survey, SurveyedColumns reagents, const SurveyedColumns& amounts) {
  std::ranges::sort(reagents);
  std::vector<std::pair<SurveyedColumn*, SurveyedColumn*>> pairs;
  for (SurveyedColumn* reagent : reagents) {
    const auto tagged = std::ranges::find(amounts, reagent->tag, &SurveyedColumn::tag);
    SurveyedColumn* next = reagent == &survey.columns.back() ? reagent : reagent + 1;
    if (!reagent->tag.empty() && tagged != amounts.end() &&
        (pairs.empty() || pairs.back().second != *tagged)) {
      pairs.emplace_back(reagent, *tagged);
    } else if (next->role == Role::concentration || next->role == Role::dilution ||
               std::ranges::count(amounts, next) > 0) {
      pairs.emplace_back(reagent, next);
    }
  }
  if (pairs.size() < 2) return false;
  for (const auto& [reagent, amount] : pairs) {
    reagent->taken = Role::reagent;
    amount->taken = amount_role(*amount, survey.use);
  }
  return true;
}

/// Takes the columns that together tell the targets apart, where each row has some of a target's
/// reagents.
bool take_target_names(Survey& survey, const SurveyedColumn& reagent,
                       const SurveyedColumn* amount) {
  const std::size_t rows = survey.table.rows.size();
  const SurveyedColumns names = survey.where(is_naming);
  const auto well = std::ranges::find(names, Role::well, &SurveyedColumn::role);
  SurveyedColumn* seed = names.empty() ? nullptr : well == names.end() ? names[0] : *well;
  RowGroups groups = seed != nullptr ? survey.parted(*seed) : RowGroups();
  if (seed != nullptr && survey.parted(*names[0]).of_row == groups.of_row) seed = names[0];
  if (seed != nullptr) seed->taken = Role::name;
  const RowGroups by_reagent = survey.parted(reagent);
  bool has_names = seed != nullptr;
  for (SurveyedColumn* column : survey.where([](const SurveyedColumn& one) {
         return is_naming(one) || one.role == Role::bookkeeping ||
                (one.role == Role::unknown && !one.has_numbers());
       })) {
    const RowGroups finer = survey.parted(*column, groups);
    const RowGroups met = survey.parted(reagent, groups);
    const bool is_place = column->has("plate barcode well row col column");
    const bool leads = column < (seed != nullptr ? seed : &reagent);
    const bool follows_reagent =
        by_reagent.count < rows && survey.parted(*column, by_reagent).count == by_reagent.count;
    // Rows that repeat a reagent with the same amount may be readings of one well.
    const bool parts_repeats =
        survey.parted(reagent, finer).count > met.count && amount != nullptr &&
        (is_place || is_naming(*column) || survey.parted(*amount, met).count > met.count);
    const bool may_part =
        is_place || (!follows_reagent &&
                     (is_naming(*column) || (leads && finer.count < rows &&
                                             (seed != nullptr || column->role == Role::unknown))));
    if (finer.count == groups.count || !(parts_repeats || may_part)) continue;
    if (!parts_repeats || !(leads || is_place || is_naming(*column)))
      survey.doubt(*column, "the column {} may tell targets apart, or only describe the reagents");
    column->taken = Role::name;
    groups = finer;
    has_names = true;
  }
  if (has_names && survey.parted(reagent, groups).count < rows && reagent.taken != Role::solute &&
      reagent.cells.size() == rows) {
    survey.doubt(reagent,
                 "the column {} gives a target one reagent twice, as a table of readings does");
  }
  if (seed != nullptr && amount != nullptr && rows > 1 && groups.count == rows &&
      by_reagent.count == rows && reagent.taken == Role::reagent &&
      (amount_role(*amount, survey.use) == Role::volume ||
       (seed->role == Role::name && seed->fit == Fit::loose &&
        (seed->has_numbers() || seed->has("id"))))) {
    survey.doubt(
        *seed, "by the column {}, each target would be one reagent alone; the rows may be one mix");
    seed->taken.reset();
    return false;
  }
  return has_names;
}

/// Each column of amounts is a target. A volume beside a concentration gives what that leaves out.
void take_recipes(Survey& survey, const SurveyedColumn& reagent, const SurveyedColumns& headed) {
  const auto gives_amount = [](const Cell* cell) { return cell != nullptr && is_numeric(*cell); };
  SurveyedColumns others = survey.where([&](const SurveyedColumn& column) {
    return may_be_amount(column) && std::ranges::count(headed, &column) == 0;
  });
  for (SurveyedColumn* column : headed) column->taken = amount_role(*column, survey.use);
  if (headed.size() > 1 && headed[0]->name == headed[1]->name) {
    headed[1]->taken.reset();
    survey.doubt(*headed[1], "the column {} may be a target, or say the same again");
  }
  bool lacks_some = headed.size() == 1 && headed[0]->taken != Role::volume &&
                    std::ranges::any_of(survey.table.rows, [&](const Row& row) {
                      const Cell* name = filled(row, reagent.index);
                      return name != nullptr && !gives_amount(filled(row, headed[0]->index)) &&
                             !survey.vocabulary.is_filler(survey.vocabulary.read(name->text)) &&
                             !survey.vocabulary.read(name->text).has("total");
                    });
  const bool has_units = std::ranges::any_of(
      others, [](const SurveyedColumn* column) { return column->measure > Measure::bare; });
  const bool are_volumes = std::ranges::all_of(others, [&](const SurveyedColumn* column) {
    return amount_role(*column, survey.use) == Role::volume;
  });
  for (SurveyedColumn* column : others) {
    const bool is_quantity = column->measure == Measure::volume ||
                             column->measure == Measure::mass || column->role == Role::volume ||
                             column->role == Role::amount;
    const bool is_other_kind =
        !headed.empty() &&
        (headed[0]->taken == Role::volume
             ? column->measure == Measure::concentration || column->measure == Measure::mass ||
                   column->role == Role::total
             : is_quantity);
    if (is_other_kind && column->measure != Measure::bare && std::exchange(lacks_some, false)) {
      column->taken = Role::volume;
    } else if (is_other_kind ||
               (!headed.empty() && !column->is_vague && column->role <= Role::total)) {
      column->is_left_out = true;
    } else if (headed.empty() && (column->measure > Measure::bare || !has_units)) {
      column->taken = are_volumes ? Role::volume : Role::concentration;
    } else {
      survey.doubt(*column, "the column {} may be a target, or only describe the reagents");
    }
  }
}

/// With no names, a reagent that comes again, or has several doses, is a target by itself.
bool are_apart(Survey& survey, const SurveyedColumn& reagent, const SurveyedColumn& amount) {
  const bool are_lists = std::ranges::all_of(amount.cells, [](const Cell* cell) {
    return !listed_amounts(cell->text, DecimalMark::unknown).empty();
  });
  if (amount_role(amount, survey.use) == Role::volume ||
      (survey.is_distinct(reagent) && !are_lists))
    return false;
  if (!reagent.has("drug compound"))
    survey.doubt(reagent, "each row of {} may be a target of its own, or part of one mix");
  return true;
}

void take_reagent_rows(Survey& survey, const SurveyedColumns& reagents, SurveyedColumns amounts) {
  SurveyedColumn& reagent = *reagents[0];
  const bool are_paired = take_pairs(survey, reagents, amounts);
  const bool is_series = !are_paired && survey.take_series();
  if (!reagent.taken) reagent.taken = is_series ? Role::solute : Role::reagent;
  for (const SurveyedColumn* other : reagents) {
    if (!other->taken && other->tag != reagent.tag)
      survey.doubt(*other, fmt::format("{} and {{}} may both be the reagent",
                                       survey.table.shown(reagent.index)));
  }
  const SurveyedColumns numbers = amounts.empty() ? survey.where(may_be_amount) : amounts;
  const bool has_fluids = !survey.with(Role::fluid).empty();
  if (are_paired || is_series) {
    if (!survey.where(is_naming).empty())
      take_target_names(survey, reagent, numbers.empty() ? nullptr : numbers[0]);
  } else if (numbers.empty()) {
    return;
  } else if (take_target_names(survey, reagent, numbers[0]) || has_fluids ||
             (numbers.size() == 1 && are_apart(survey, reagent, *numbers[0]) &&
              (reagent.taken = Role::solute))) {
    if (amounts.empty())
      survey.doubt(*numbers[0],
                   "no column is headed as the amount of each reagent, though {} may be it");
    survey.take_one(numbers, amount_role(*numbers[0], survey.use));
  } else {
    take_recipes(survey, reagent, amounts);
    if (std::ranges::none_of(survey.columns, [](const SurveyedColumn& column) {
          return column.taken == Role::name;
        }))
      return;
  }
  const bool in_volumes =
      std::ranges::count(survey.columns, Role::volume, &SurveyedColumn::taken) > 0;
  for (SurveyedColumn* column : survey.where(may_be_amount)) {
    const bool is_whole =
        column->role == Role::total || (column->role == Role::volume && column->fit == Fit::final);
    if (column->role == Role::fluid) column->taken = Role::fluid;
    if (in_volumes && is_whole) column->taken = Role::total;
    // It is the same amount in other terms.
    column->is_left_out = !column->is_vague && !is_whole && column->role <= Role::volume &&
                          column->role != Role::reagent && column->tag.empty();
  }
}

}  // namespace

void take_blend(Survey& survey) {
  const SurveyedColumns amounts = headed_amounts(survey);
  SurveyedColumns reagents =
      survey.table.layout == Table::Layout::plates ? SurveyedColumns() : reagent_columns(survey);
  const bool has_fluids = !survey.with(Role::fluid).empty();
  // Beside columns of fluids, "Reagent" may only describe each row.
  const auto describes = [&](const SurveyedColumn& reagent) {
    if (has_fluids)
      return amounts.empty() || amounts[0]->role == Role::volume || reagent.role != Role::reagent;
    return survey.use.in_parts && amounts.empty() &&
           survey.vocabulary.read(reagent.cells[0]->text).fluid.empty() &&
           (reagent.fit == Fit::loose || !survey.is_distinct(reagent) ||
            !survey
                 .where([&](const SurveyedColumn& column) {
                   return (is_naming(column) && !column.has_numbers()) ||
                          (&column < &reagent && column.role == Role::unknown &&
                           column.has_numbers());
                 })
                 .empty());
  };
  if ((reagents.empty() || describes(*reagents[0])) && take_fluid_columns(survey)) return;
  if (reagents.empty()) {
    reagents = survey.where([](const SurveyedColumn& column) {
      return is_label(*column.cells[0]) && column.role < Role::well && column.role != Role::unit;
    });
    std::ranges::reverse(reagents);
    reagents.resize(std::min<std::size_t>(reagents.size(), 1));
    if (reagents.empty()) return;
    survey.doubt(*reagents[0],
                 "no column is a fluid's; list the fluids under 'stocks', unless {} names a "
                 "reagent in each row");
  }
  take_reagent_rows(survey, reagents, amounts);
  for (const SurveyedColumn& column : survey.columns) {
    const bool is_bare = column.measure == Measure::bare && column.taken > Role::unit;
    if (is_bare && column.role == Role::concentration && survey.use.in_parts)
      survey.doubt(column,
                   "no stock has a concentration, so {} cannot be read as one; it may hold parts");
    if (is_bare && column.taken == Role::dilution &&
        column.cells[0]->text.find('/') == std::string::npos)
      survey.doubt(column, "the bare numbers of {} may be dilutions of the stocks, or not");
  }
}

}  // namespace synth
