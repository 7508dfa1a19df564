#include "synth/tables/reagents.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "synth/tables/cell_units.h"
#include "synth/tables/column.h"
#include "synth/tables/pivot.h"

namespace synth {
namespace {

class ReagentRows {
 public:
  ReagentRows(Table& table, const Vocabulary& vocabulary, const TableUse& use,
              Diagnostics& diagnostics)
      : table_(table),
        vocabulary_(vocabulary),
        use_(use),
        diagnostics_(diagnostics),
        columns_(columns_of(table)),
        pivot_(table.header[0].place, diagnostics) {}

  void reshape() {
    if (std::ranges::count(columns_, Role::fluid, &Column::role) > 0) return;
    amounts_ = find_amounts();
    reagents_ = where([&](std::size_t c) { return names_fluids(c); });
    if (reagents_.empty()) return;
    const bool are_paired = take_amounts_at_right();
    // Or else only columns that are headed alike, as "Drug1" and "Drug2", each bring a reagent.
    std::erase_if(reagents_, [&, first = stem_of(reagents_[0])](std::size_t c) {
      return !table_.is_stated && !are_paired && stem_of(c) != first;
    });
    for (const std::size_t c : reagents_) columns_[c].use_as(Role::reagent);
    names_ = find_names();
    if (!amounts_.empty() && (!names_.empty() || reagents_.size() > 1)) {
      gather();
    } else if (table_.is_stated || labels_rows()) {
      turn();
    } else {
      return;
    }
    note_reading(table_, columns_, diagnostics_);
    pivot_.replace(table_, "reagent");
  }

 private:
  template <class Test>
  [[nodiscard]] Indices where(const Test& test) const {
    return indices_where(columns_,
                         [&](std::size_t c) { return !columns_[c].cells.empty() && test(c); });
  }

  [[nodiscard]] std::string shown(std::size_t c) const { return quote(table_.header[c].text); }

  [[nodiscard]] std::string stem_of(std::size_t c) const {
    const std::string words = words_of(columns_[c].name);
    return words.substr(0, words.find_first_of(" 0123456789")) +
           (has_word(words, "id lot type source well plate") ? words : "");
  }

  [[nodiscard]] bool names_fluids(std::size_t c) const {
    const Column& column = columns_[c];
    if (table_.is_stated) return column.role == Role::reagent;
    // A few cells tell, and a long column of names would take long to read.
    constexpr std::ptrdiff_t sample = 20;
    const std::ptrdiff_t tried = std::min(std::ssize(column.cells), sample);
    const auto count = [&](const auto& test) {
      return std::count_if(column.cells.begin(), column.cells.begin() + tried, test);
    };
    // With no amount beside it, "Solution" or "Compound" may as well be what a row makes.
    if (column.role == Role::reagent && (column.fit >= Fit::plain || !amounts_.empty()) &&
        2 * count([](const Cell* cell) { return is_label(*cell); }) >= tried) {
      return true;
    }
    const auto listed =
        count([&](const Cell* cell) { return vocabulary_.read(cell->text).role == Role::fluid; });
    return 2 * listed > tried && (listed > 1 || !use_.in_parts);
  }

  /// A recipe may give both a concentration and a volume for each reagent. One is enough.
  [[nodiscard]] Indices find_amounts() const {
    const auto with = [&](Role role, Fit least) {
      return where(
          [&](std::size_t c) { return columns_[c].role == role && columns_[c].fit >= least; });
    };
    Indices found =
        use_.in_parts && !table_.is_stated ? Indices() : with(Role::concentration, Fit::loose);
    if (found.empty()) found = with(Role::volume, Fit::unrelated);
    // Beside another volume, a final one is the target's if it repeats, or the targets have names.
    const bool has_names = !with(Role::name, Fit::by_unit).empty();
    const auto is_final = [&](std::size_t c) {
      return columns_[c].role == Role::volume && columns_[c].fit == Fit::final &&
             (has_names || !columns_[c].has_distinct_cells());
    };
    if (!std::ranges::all_of(found, is_final)) std::erase_if(found, is_final);
    Fit surest = Fit::unrelated;
    for (const std::size_t c : found) surest = std::max(surest, columns_[c].fit);
    return where([&](std::size_t c) {
      const std::string words = words_of(columns_[c].name);
      const bool is_by_word = columns_[c].role == Role::amount || words == "amount" ||
                              words == "value" || words == "parts" ||
                              (words == "final" && !use_.in_parts);
      return (is_by_word && !table_.is_stated) ||
             (columns_[c].fit == surest && std::ranges::count(found, c) > 0);
    });
  }

  /// If each of several columns of reagents has a concentration at its right, those are the
  /// amounts.
  bool take_amounts_at_right() {
    const Indices right = where([&](std::size_t c) {
      return columns_[c].role == Role::concentration && columns_[c].fit >= Fit::loose &&
             std::ranges::count(reagents_, c - 1) > 0;
    });
    if (use_.in_parts || right.size() < std::max<std::size_t>(reagents_.size(), 2)) return false;
    amounts_ = right;
    return true;
  }

  /// It says where a target is: on which plate, or in which well.
  [[nodiscard]] bool is_place(std::size_t c) const {
    const auto is_side = [&](std::string_view words) {
      return !where([&](std::size_t other) {
                return has_word(columns_[other].name, words);
              }).empty();
    };
    const Column& column = columns_[c];
    return (column.role == Role::unknown || column.role == Role::name ||
            column.role == Role::bookkeeping) &&
           !has_word(column.name, "source src stock from") &&
           (has_word(column.name, "plate barcode well wells") ||
            (has_word(column.name, "row col column") && is_side("row") && is_side("col column")));
  }

  /// For each row, its cells in `keys`. An empty one goes on from the row above.
  [[nodiscard]] std::vector<std::string> labels(const Indices& keys) const {
    std::vector<std::string> joined(table_.rows.size());
    for (const std::size_t c : keys) {
      std::string_view above;
      for (std::size_t r = 0; r < joined.size(); ++r) {
        if (const Cell* own = filled(table_.rows[r], c)) above = own->text;
        joined[r].append(joined[r].empty() || above.empty() ? "" : " ").append(above);
      }
    }
    return joined;
  }

  /// The number of different labels.
  [[nodiscard]] std::size_t groups(Indices keys, const Indices& more = {}) const {
    keys.insert(keys.end(), more.begin(), more.end());
    const std::vector<std::string> all = labels(keys);
    return std::set(all.begin(), all.end()).size();
  }

  /// The columns that together tell the targets apart. Refuses one that may do so or not.
  Indices find_names() {
    const auto is_name = [&](std::size_t c) {
      return columns_[c].role == Role::name && columns_[c].unit.empty();
    };
    Indices names = where(is_name);
    if (table_.is_stated) return names;
    const auto is_rival = [&](std::size_t c) {
      const bool repeats = groups({c}) < table_.rows.size();
      const bool leads = names.empty() && c < reagents_[0] && amounts_.size() == 1 &&
                         columns_[c].role == Role::unknown && !columns_[c].has_numbers() &&
                         (repeats || columns_[amounts_[0]].role != Role::volume);
      // As "Day" before "Well".
      const bool is_outer =
          !names.empty() && c < names[0] && repeats &&
          !has_word(columns_[c].name, "source src stock from") &&
          (columns_[c].role == Role::unknown || columns_[c].role == Role::bookkeeping);
      return is_name(c) || is_place(c) || leads || is_outer;
    };
    const Indices rivals = where(is_rival);
    names.resize(std::min<std::size_t>(names.size(), 1));
    for (const std::size_t c : amounts_.empty() ? Indices() : rivals) {
      if (groups(names, {c}) == groups(names)) continue;
      const bool has_repeats = groups(names, reagents_) < table_.rows.size();
      const bool follows_reagent =
          groups(reagents_) < table_.rows.size() && groups(reagents_, {c}) == groups(reagents_);
      if (follows_reagent && (!is_place(c) || has_repeats)) continue;
      names.push_back(c);
      if (has_repeats || (has_word(columns_[c].name, "well wells") && !follows_reagent)) continue;
      use(names, amounts_);
      refuse_with_map(
          table_, columns_, c,
          fmt::format("the column {} may tell targets apart, or only describe the reagents",
                      shown(c)),
          "if it tells them apart");
    }
    return names;
  }

  /// "Stock" or "Stock conc", which the spec states.
  [[nodiscard]] bool is_of_stock(std::size_t c) const {
    const Column& column = columns_[c];
    return !column.is_used && ((column.role == Role::reagent && column.fit >= Fit::plain) ||
                               (column.role == Role::concentration && column.fit <= Fit::starting));
  }

  /// Takes names and amounts into use. Each amount has the first units at its right, or else the
  /// first.
  void use(const Indices& names, const Indices& amounts) {
    const Indices units = where([&](std::size_t c) {
      return columns_[c].role == Role::unit && !has_word(columns_[c].name, "stock") &&
             (c == 0 || !is_of_stock(c - 1));
    });
    for (const std::size_t c : names) columns_[c].use_as(Role::name);
    for (const std::size_t c : amounts) {
      Column& column = columns_[c];
      const bool is_stated = column.role == Role::amount || column.role == Role::volume ||
                             column.role == Role::concentration;
      if (!is_stated && !unit_named(column.unit) && lower(column.unit) != "parts") {
        column.unit.clear();
      }
      if (column.unit.empty() && words_of(column.name) == "parts") column.unit = "parts";
      column.use_as(use_.in_parts || column.role == Role::volume || column.holds_parts()
                        ? Role::volume
                        : Role::concentration);
      if (units.empty()) continue;
      const auto right = std::ranges::upper_bound(units, c);
      column.units = right == units.end() ? units[0] : *right;
      columns_[*column.units].is_used = true;
    }
  }

  void put(const Cell& target, const Row& row, std::size_t reagents, std::size_t amounts) {
    Cell value = row[amounts];
    const Column& column = columns_[amounts];
    const Cell* unit = column.units ? filled(row, *column.units) : nullptr;
    value.unit = agreed_unit(column.unit, unit != nullptr ? unit->text : "", value);
    const Cell* reagent = filled(row, reagents);
    if (reagent == nullptr) value.refuse("this row names no reagent; name one, or remove the row");
    if (!reagent->fault.empty()) reagent->refuse(std::string(reagent->fault));
    pivot_.put(target, *reagent, vocabulary_.read(reagent->text), std::move(value));
  }

  /// A column "Reagent" that follows values or stands beside names, or that repeats itself, only
  /// describes the rows.
  [[nodiscard]] bool labels_rows() const {
    const std::size_t reagents = reagents_[0];
    if (use_.in_parts && table_.headings[reagents].role == Role::reagent &&
        groups({reagents}) < columns_[reagents].cells.size()) {
      return false;
    }
    return where([&](std::size_t c) {
             const Column& column = columns_[c];
             if (is_label(*column.cells[0])) {
               return column.role == Role::name && column.fit >= Fit::plain;
             }
             return c < reagents && column.role == Role::unknown && !column.name.empty();
           })
        .empty();
  }

  /// Columns of targets must be alike. Bare numbers beside amounts with units, or anything beside a
  /// column that is headed as the concentration, may as well be a property of the reagents.
  void require_alike(const Indices& targets) {
    const auto has_unit = [&](std::size_t c) {
      return !columns_[c].unit.empty() ||
             std::ranges::any_of(columns_[c].cells, [](const Cell* cell) {
               return !lacks_unit(cell->text) || cell->text == "0";
             });
    };
    const auto is_sure = [&](std::size_t c) {
      if (std::ranges::count(amounts_, c) > 0) return true;
      if (!amounts_.empty()) {
        return columns_[c].holds_parts() && columns_[amounts_[0]].holds_parts();
      }
      return has_unit(c) || std::ranges::all_of(targets, [&](std::size_t other) {
               return columns_[other].unit.empty() && lacks_unit(columns_[other].cells[0]->text);
             });
    };
    for (const std::size_t c : targets) columns_[c].is_used = is_sure(c);
    for (const std::size_t c : targets) {
      if (columns_[c].is_used) continue;
      refuse_with_map(
          table_, columns_, c,
          fmt::format("the column {} may be a target, or only describe the reagents", shown(c)),
          "if it describes them");
    }
    const Indices wells = where([&](std::size_t c) {
      return !columns_[c].is_used && groups({c}) > 1 &&
             (is_place(c) || (columns_[c].role == Role::name && targets.size() == 1));
    });
    if (wells.empty() || !amounts_.empty()) return;
    use(wells, {});
    refuse_with_map(
        table_, columns_, wells[0],
        fmt::format("the column {} may tell targets apart, or only describe the reagents",
                    shown(wells[0])),
        "if it tells them apart");
  }

  /// Each other column of numbers is a target.
  void turn() {
    table_.reading.shape = "a row for each reagent, and a column for each target";
    const Indices targets = where([&](std::size_t c) {
      const Column& column = columns_[c];
      if (std::ranges::count(amounts_, c) > 0 || table_.is_stated) {
        return std::ranges::count(amounts_, c) > 0;
      }
      const bool is_second_amount =
          !amounts_.empty() &&
          ((column.role == Role::concentration && column.fit > Fit::by_unit) ||
           column.role == Role::volume || (use_.in_parts && is_strength(column.cells[0]->text)));
      const std::optional<Unit> unit = unit_named(column.unit);
      return column.has_numbers() && !column.is_used &&
             (column.role < Role::unit || column.role == Role::reagent) && !is_of_stock(c) &&
             !is_second_amount && (c > reagents_[0] || !column.name.empty()) &&
             !(unit && unit->kind == kinds::molar_mass) &&
             (unit || !has_word(column.name, "mr mass density"));
    });
    use({}, targets);
    if (!table_.is_stated) {
      require_alike(targets);
      diagnostics_.notice("shape",
                          fmt::format("The table was read with {}.", table_.reading.shape));
    }
    std::set<std::string> seen;
    for (const std::size_t c : targets) {
      Cell target = table_.header[c];
      if (unit_named(table_.headings[c].unit) && !columns_[c].name.empty()) {
        target.text = columns_[c].name;
      }
      if (target.text.empty()) {
        target.refuse("this column has values and no heading; name its target");
      }
      if (!seen.insert(target.text).second) {
        target.refuse(fmt::format("two targets are named {}; rename one", quote(target.text)));
      }
      for (const Row& row : table_.rows) {
        if (filled(row, c) != nullptr) put(target, row, reagents_[0], c);
      }
    }
  }

  /// Puts the amounts in the order of their reagents: by the ends of their headings, as "Drug2" and
  /// "Conc2", or else as they stand.
  void pair_amounts() {
    if (amounts_.size() != reagents_.size()) {
      const bool is_amount = amounts_.size() > reagents_.size();
      const Indices& more = is_amount ? amounts_ : reagents_;
      const std::size_t pairs = std::min(amounts_.size(), reagents_.size());
      for (std::size_t i = pairs; i < more.size(); ++i) columns_[more[i]].is_used = false;
      refuse_with_map(table_, columns_, more[pairs],
                      fmt::format("{} and {} may both be the {}", shown(more[0]),
                                  shown(more[pairs]), is_amount ? "amount" : "reagent"),
                      "to read the first");
    }
    const auto tag = [&](std::size_t c) {
      return columns_[c].name.empty() ? ' ' : lower(columns_[c].name).back();
    };
    if (!std::ranges::is_permutation(amounts_, reagents_, {}, tag, tag)) return;
    for (Indices* list : {&amounts_, &reagents_}) std::ranges::stable_sort(*list, {}, tag);
  }

  /// Each row has reagents of one target. A row with no name goes on with the target above.
  void gather() {
    table_.reading.shape = reagents_.size() > 1
                               ? "a row for each target, with its reagents in pairs of columns"
                               : "a row for each reagent of each target";
    use(names_, amounts_);
    const Indices keys = where([&](std::size_t c) {
      const Column& column = columns_[c];
      return !column.is_used && column.role >= Role::volume && column.role <= Role::replicates &&
             (column.role != Role::volume || column.fit == Fit::final || table_.is_stated);
    });
    for (const std::size_t c : keys) columns_[c].is_used = true;
    pair_amounts();
    if (columns_[amounts_[0]].role == Role::volume && !table_.is_stated && reagents_.size() == 1 &&
        table_.rows.size() > 1 && groups(names_) == table_.rows.size()) {
      for (const std::size_t c : names_) columns_[c].is_used = false;
      refuse_with_map(
          table_, columns_, names_[0],
          fmt::format("by the column {}, each target would be one reagent alone", shown(names_[0])),
          "if the rows are one recipe");
    }
    const std::vector<std::string> names = labels(names_);
    for (std::size_t r = 0; r < names.size(); ++r) {
      const Row& row = table_.rows[r];
      const Cell* own = names_.empty() ? nullptr : filled(row, names_[0]);
      const Cell target{names[r], (own != nullptr ? *own : row[0]).place};
      for (std::size_t pair = 0; pair < reagents_.size(); ++pair) {
        const Cell* reagent = filled(row, reagents_[pair]);
        const Cell* amount = filled(row, amounts_[pair]);
        if (pair > 0 && (amount == nullptr ? reagent == nullptr
                                           : is_dash(amount->text) ||
                                                 (reagent == nullptr && amount->text == "0"))) {
          continue;
        }
        if (amount == nullptr || (names[r].empty() && !names_.empty())) {
          row[0].refuse(
              "this row needs a target's name, a reagent and its amount; fill it in, or remove it");
        }
        put(target, row, reagents_[pair], amounts_[pair]);
      }
      for (const std::size_t c : keys) {
        if (filled(row, c) != nullptr) {
          pivot_.put(target, table_.header[c], columns_[c], row[c], true);
        }
      }
    }
  }

  Table& table_;
  const Vocabulary& vocabulary_;
  const TableUse& use_;
  Diagnostics& diagnostics_;
  std::vector<Column> columns_;
  Pivot pivot_;
  Indices reagents_;
  Indices amounts_;
  Indices names_;
};

}  // namespace

void gather_reagents(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                     Diagnostics& diagnostics) {
  ReagentRows(table, vocabulary, use, diagnostics).reshape();
}

}  // namespace synth
