#include "synth/tables/parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "synth/tables/cell_units.h"

namespace synth {
namespace {

/// So many rows tell whether some columns always make up a whole.
constexpr std::size_t max_summed_rows = 30;
/// Three thirds that were rounded to 0.33 are a hundredth short.
const Rational rounding_slack(1, 90);

/// A value for each of the first rows.
using Sums = std::vector<Rational>;

bool are_near(const Sums& one, const Sums& other) {
  return std::ranges::equal(one, other, [](const Rational& a, const Rational& b) {
    return b > 0 && abs(a - b) <= b * rounding_slack;
  });
}

bool is_constant(const Sums& sums) {
  return sums.size() > 1 && are_near(sums, Sums(sums.size(), sums[0]));
}

/// "Sample" and "Standard" may number the rows, and may be what is mixed.
bool may_name_fluid(const Column& column) {
  return std::ranges::count(Words{"sample", "standard", "std", "target", "mixture", "label"},
                            lower(column.name)) > 0;
}

class PartsFinder {
 public:
  PartsFinder(const Table& table, std::vector<Column>& columns, const TableUse& use)
      : table_(table),
        use_(use),
        columns_(columns),
        rows_(std::min(table.rows.size(), max_summed_rows)),
        listed_(
            indices_where(columns, [&](std::size_t c) { return columns[c].role == Role::fluid; })),
        unlisted_(indices_where(columns, [&](std::size_t c) { return may_be_fluid(c); })) {}

  std::optional<std::size_t> run(Diagnostics& diagnostics) {
    std::optional<std::size_t> doubtful;
    if (!table_.is_reshaped && !unlisted_.empty() &&
        unlisted_.size() <= netlist::most_blended_fluids) {
      doubtful = weigh();
    }
    find_bare_total();
    std::string names;
    for (const std::size_t c : unlisted_) {
      // What stands in brackets is dropped from a name, unless it tells two fluids apart.
      if (std::ranges::count(table_.headings, columns_[c].name, &Heading::name) > 1 &&
          !unit_named(columns_[c].unit)) {
        columns_[c].name = table_.header[c].text;
      }
      columns_[c].use_as(Role::fluid);
      names += (names.empty() ? "" : ", ") + quote(columns_[c].name);
    }
    if (!names.empty()) {
      diagnostics.notice(
          "fluids",
          fmt::format(
              "These of the table were taken to be fluids, though 'stocks' does not list them: {}.",
              names));
    }
    return doubtful;
  }

 private:
  /// Its heading may name the rows, but it is what is mixed.
  [[nodiscard]] bool is_mixed_in(std::size_t c) const {
    if (!may_name_fluid(columns_[c])) return false;
    if (table_.column_word == "reagent") return true;
    const Indices numbers = indices_where(
        columns_, [&](std::size_t other) { return other != c && columns_[other].has_numbers(); });
    return !is_first(columns_, c) || !columns_[c].has_distinct_cells() || numbers.size() < 2 ||
           (lower(columns_[c].name) != "sample" && !counts_rows(c));
  }

  /// From 0 or from 1.
  [[nodiscard]] bool counts_rows(std::size_t c) const {
    const std::vector<const Cell*>& cells = columns_[c].cells;
    for (std::size_t r = 0; r < cells.size(); ++r) {
      if (cells[r]->text != std::to_string(r + (cells[0]->text == "0" ? 0 : 1))) return false;
    }
    return cells.size() == table_.rows.size();
  }

  /// Its heading means nothing else.
  [[nodiscard]] bool may_be_fluid(std::size_t c) const {
    const Column& column = columns_[c];
    // A reagent's row, or a column of volumes, is a fluid's even with no number in it.
    const bool is_announced = table_.column_word == "reagent" ||
                              (is_volume_or_parts(column.unit) && !column.cells.empty());
    const bool may_be_worded = column.role == Role::unknown || column.role == Role::reagent ||
                               (table_.column_word == "reagent" && may_name_fluid(column));
    if (column.name.empty() || !(column.has_numbers() || (is_announced && may_be_worded)) ||
        has_word(column.name, "dead void residual remaining aliquot yield")) {
      return false;
    }
    const std::string word = lower(column.name);
    switch (column.role) {
      case Role::unknown:
      case Role::reagent:
        return true;
      case Role::concentration:
        return column.fit == Fit::by_unit || (is_announced && column.holds_parts());
      case Role::volume:
        return column.fit == Fit::unrelated;
      case Role::name:
        return column.holds_parts() || is_mixed_in(c);
      case Role::bookkeeping:
        // "Temp" with no unit is short for template, and "Col" with no "Row" for collagen.
        return column.holds_parts() || (word == "temp" && column.unit.empty()) ||
               (word == "col" && std::ranges::none_of(columns_, [](const Column& other) {
                  return lower(other.name) == "row";
                }));
      default:
        return false;
    }
  }

  /// With volumes in microlitres. A cell that is no number counts as nothing.
  [[nodiscard]] Sums sums_of(std::span<const std::size_t> columns) const {
    const Rational microlitre = mixgraph::power(10, -6);
    Sums sums(rows_);
    for (const std::size_t c : columns) {
      const std::string unit = unit_named(columns_[c].unit) ? " " + columns_[c].unit : "";
      for (std::size_t r = 0; r < rows_; ++r) {
        const Cell* cell = filled(table_.rows[r], c);
        const auto read =
            cell != nullptr
                ? quantity_in(replaced(cell->text, ",", ".") + (lacks_unit(cell->text) ? unit : ""))
                : std::nullopt;
        if (read) {
          sums[r] += read->unit.kind == kinds::volume
                         ? Rational(read->value * read->unit.size / microlitre)
                         : read->value;
        }
      }
    }
    return sums;
  }

  /// The table's own total; or else 1 or 100, which volumes come to only by chance.
  [[nodiscard]] bool is_whole(const Sums& sums, bool are_volumes) const {
    const auto is_total = [&](std::size_t c) {
      const Column& column = columns_[c];
      return (column.role == Role::total ||
              (column.role == Role::volume && column.fit == Fit::final)) &&
             are_near(sums, sums_of({&c, 1}));
    };
    return !indices_where(columns_, is_total).empty() ||
           (!are_volumes && (are_near(sums, Sums(rows_, 1)) || are_near(sums, Sums(rows_, 100))));
  }

  /// Of `all`, the first run of neighbours that makes up a whole in several rows; or else all.
  [[nodiscard]] Indices run_of_whole(const Indices& all, bool are_volumes) const {
    if (rows_ < 2 || is_whole(sums_of(all), are_volumes)) return all;
    std::vector<Sums> each;
    for (const std::size_t c : all) each.push_back(sums_of({&c, 1}));
    for (std::size_t first = 0; first < all.size(); ++first) {
      Sums sums = each[first];
      for (std::size_t last = first + 1; last < all.size() && !is_constant(each[first]); ++last) {
        for (std::size_t r = 0; r < rows_; ++r) sums[r] += each[last][r];
        if (is_whole(sums, are_volumes)) {
          return {all.begin() + static_cast<std::ptrdiff_t>(first),
                  all.begin() + static_cast<std::ptrdiff_t>(last) + 1};
        }
      }
    }
    return all;
  }

  /// A volume with no unit, or a row "Final", is the total if the parts come to it.
  void find_bare_total() {
    for (std::size_t c = 0; c < columns_.size(); ++c) {
      Column& column = columns_[c];
      if (lower(column.name) != "final" && (column.role != Role::volume || column.holds_parts())) {
        continue;
      }
      Indices parts = listed_;
      std::ranges::remove_copy(unlisted_, std::back_inserter(parts), c);
      if (column.role == Role::fluid ||
          std::ranges::count(columns_, Role::unit, &Column::role) > 0 ||
          !are_near(sums_of(parts), sums_of({&c, 1}))) {
        continue;
      }
      column.role = Role::total;
      std::erase(unlisted_, c);
    }
  }

  /// Drops from `unlisted_` what the numbers show to be no fluid, and what is in doubt. Returns the
  /// first of those in doubt.
  std::optional<std::size_t> weigh() {
    Indices all = listed_;
    all.insert(all.end(), unlisted_.begin(), unlisted_.end());
    std::ranges::sort(all);
    const bool are_volumes =
        std::ranges::any_of(all, [&](std::size_t c) { return columns_[c].holds_parts(); });
    const Sums of_listed = sums_of(listed_);
    const Sums of_all = sums_of(all);
    const bool lists_mixture = std::ranges::count_if(listed_, [&](std::size_t c) {
                                 return columns_[c].name != use_.buffer;
                               }) > 1;
    const bool needs_all =
        is_whole(of_all, are_volumes) || (is_constant(of_all) && !is_constant(of_listed));
    const Indices mixed = lists_mixture || needs_all ? all : run_of_whole(all, are_volumes);
    std::optional<std::size_t> doubtful;
    std::erase_if(unlisted_, [&](std::size_t c) {
      Column& column = columns_[c];
      Sums twice = sums_of({&c, 1});
      for (Rational& value : twice) value *= 2;
      const bool is_sum = all.size() > 2 && are_near(twice, of_all);
      if (has_word(column.name, "water h2o buffer diluent medium solvent") &&
          !has_word(column.name, "activity capacity content ph")) {
        return false;
      }
      if (is_sum && column.role == Role::volume) column.role = Role::total;
      if (column.role == Role::total || (lists_mixture && is_whole(of_listed, are_volumes))) {
        return true;
      }
      const bool is_sure = are_volumes ? column.holds_parts() && !(is_sum && lists_mixture)
                                       : !lists_mixture || needs_all;
      if ((is_sure || !column.has_numbers() || std::ranges::count(twice, 0) == std::ssize(twice)) &&
          std::ranges::count(mixed, c) > 0) {
        return false;
      }
      doubtful = doubtful.value_or(c);
      return true;
    });
    return doubtful;
  }

  const Table& table_;
  const TableUse& use_;
  std::vector<Column>& columns_;
  std::size_t rows_;
  Indices listed_;
  Indices unlisted_;
};

}  // namespace

std::optional<std::size_t> find_unlisted_fluids(const Table& table, std::vector<Column>& columns,
                                                const TableUse& use, Diagnostics& diagnostics) {
  return PartsFinder(table, columns, use).run(diagnostics);
}

}  // namespace synth
