#include "synth/tables/columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "synth/quantity/units.h"
#include "synth/tables/cell_units.h"
#include "synth/tables/parts.h"

namespace synth {
namespace {

class ColumnSettler {
 public:
  ColumnSettler(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                Diagnostics& diagnostics)
      : table_(table),
        vocabulary_(vocabulary),
        use_(use),
        diagnostics_(diagnostics),
        columns_(columns_of(table)) {
    for (std::size_t c = 0; c < columns_.size() && !table.is_stated; ++c) {
      Column& column = columns_[c];
      // "Enzyme units" over numbers is an amount.
      if (column.role == Role::unit && !column.name.empty() && !column.cells.empty() &&
          is_numeric(*column.cells[0])) {
        static_cast<Heading&>(column) = {Role::unknown, Fit::plain, table.header[c].text, ""};
      }
      // Outside a recipe, a plain "Volume" is more surely what to make than that of the later
      // assay.
      if (column.role == Role::volume && column.fit == Fit::final &&
          has_word(column.name, "reaction rxn assay") && !has_word(column.name, "total final") &&
          !use.of_blend) {
        column.fit = Fit::loose;
      }
      if (column.role == Role::amount && use.of_blend && column.holds_parts()) {
        column.role = Role::volume;
        column.fit = Fit::final;
      }
    }
  }

  Columns run() {
    if (use_.of_blend) find_fluids();
    choose_name();
    for (const Role role : {Role::volume, Role::tolerance, Role::droplets, Role::replicates}) {
      choose(role);
    }
    if (!use_.of_blend) choose_concentration();
    attach_units();
    require_amounts();
    if (rivals_) {
      const auto [first, second] = *rivals_;
      refuse_with_map(table_, columns_, std::max(first, second),
                      fmt::format("two columns may be the {}, {} and {}",
                                  key_of(columns_[first].role), shown(first), shown(second)),
                      fmt::format("if {} is", shown(first)));
    }
    if (doubtful_) {
      refuse_with_map(table_, columns_, *doubtful_,
                      fmt::format("the column {} may be a fluid or not; if it is one, list it "
                                  "under 'stocks', and give it the unit of the others",
                                  shown(*doubtful_)),
                      "if it is none");
    }
    require_placed();
    note_reading(table_, columns_, diagnostics_);
    return {std::move(columns_), in_parts_};
  }

 private:
  [[nodiscard]] std::ranges::iota_view<std::size_t, std::size_t> indices() const {
    return {0, columns_.size()};
  }

  [[nodiscard]] std::string shown(std::size_t c) const { return quote(table_.header[c].text); }

  void find_fluids() {
    in_parts_ = use_.in_parts || std::ranges::any_of(columns_, [](const Column& column) {
                  return lower(column.unit) == "parts" ||
                         (column.role == Role::fluid && column.holds_parts());
                });
    if (in_parts_ && !table_.is_stated) {
      doubtful_ = find_unlisted_fluids(table_, columns_, use_, diagnostics_);
    }
    std::set<std::string> seen;
    for (const std::size_t c : indices()) {
      Column& column = columns_[c];
      column.is_used = column.role == Role::fluid || (in_parts_ && column.role == Role::total);
      if (column.role == Role::fluid && !seen.insert(column.name).second) {
        table_.header[c].refuse(
            fmt::format("two {}s are {}; keep one", table_.column_word, quote(column.name)));
      }
    }
  }

  /// The surest column whose cells differ; or else the surest, whose repeats are then refused.
  void choose_name() {
    std::optional<std::size_t> best;
    const auto rank = [&](std::size_t c) {
      return std::pair(columns_[c].has_distinct_cells(), columns_[c].fit);
    };
    for (const std::size_t c : indices()) {
      if (columns_[c].role != Role::name || columns_[c].cells.empty()) continue;
      if (table_.is_stated) columns_[c].is_used = true;
      if (columns_[c].fit < Fit::plain &&
          (!columns_[c].has_distinct_cells() || !columns_[c].unit.empty())) {
        continue;
      }
      if (!best || rank(c) > rank(*best)) best = c;
    }
    if (table_.is_stated) return;
    const auto first =
        std::ranges::find_if(columns_, [](const Column& column) { return !column.cells.empty(); });
    const auto c = static_cast<std::size_t>(first - columns_.begin());
    if (!best && first != columns_.end() && table_.header[c].text.empty() &&
        !columns_[c].has_numbers() && columns_[c].has_distinct_cells()) {
      diagnostics_.notice("names",
                          "The table's first column has no heading, and was taken to hold names.");
      best = c;
      columns_[c].role = Role::name;
    }
    if (!best) return;
    columns_[*best].is_used = true;
    if (in_parts_ && columns_[*best].fit < Fit::final && columns_[*best].has_numbers()) {
      diagnostics_.notice(
          "names", fmt::format("The table's column {} was taken to hold names, and not parts.",
                               shown(*best)));
    }
  }

  /// Of the columns with `role`, uses the surest. Two that are as sure are refused later.
  std::optional<std::size_t> choose(Role role) {
    std::vector<std::size_t> rivals;
    for (const std::size_t c : indices()) {
      const Column& column = columns_[c];
      const bool is_apt =
          column.fit > Fit::starting || (column.fit == Fit::starting && use_.of_inputs);
      // A key that the items lack is refused with them, if its heading is the key itself.
      const bool is_key = std::ranges::count(use_.keys, key_of(role)) > 0 || table_.is_stated ||
                          (lower(column.name) == key_of(role) && role != Role::replicates);
      if (column.role == role && is_apt && is_key && !columns_[c].cells.empty()) {
        rivals.push_back(c);
      }
    }
    if (rivals.empty()) return std::nullopt;
    std::ranges::stable_sort(rivals, std::greater(),
                             [&](std::size_t c) { return columns_[c].fit; });
    const Fit fit = columns_[rivals[0]].fit;
    if (rivals.size() > 1 &&
        (columns_[rivals[1]].fit == fit || (use_.of_inputs && fit == Fit::final))) {
      rivals_ = {rivals[0], rivals[1]};
    }
    if (rivals.size() > 1 || fit < Fit::plain) {
      diagnostics_.notice("chosen column",
                          fmt::format("The table's column {} was taken to be the {}.",
                                      shown(rivals[0]), key_of(role)));
    }
    columns_[rivals[0]].is_used = true;
    return rivals[0];
  }

  /// Failing a heading that says so, a column of "5 mM" or "1:10" is the concentration.
  void choose_concentration() {
    if (choose(Role::concentration)) return;
    for (const std::size_t c : indices()) {
      const bool is_dilution = words_of(columns_[c].name).starts_with("dilution");
      const auto speaks = [&](const Cell* cell) {
        const std::string& text = cell->text;
        const std::size_t end = std::min(text.find_first_not_of("0123456789., "), text.size());
        if (text.substr(0, end).find_first_not_of("0 ") == std::string::npos &&
            end == text.size()) {
          return true;
        }
        if (is_dilution && end > 0 && text.find_first_of(":/i+", end) == end) return true;
        return lower(text) == "blank" || (end > 0 && is_plain_concentration_unit(text.substr(end)));
      };
      if ((columns_[c].role == Role::unknown || columns_[c].role == Role::amount ||
           columns_[c].role == Role::reagent) &&
          columns_[c].has_numbers() && std::ranges::all_of(columns_[c].cells, speaks) &&
          !std::ranges::all_of(columns_[c].cells, [](const Cell* cell) {
            return lacks_unit(cell->text) && cell->text.find('/') == std::string::npos;
          })) {
        columns_[c].role = Role::concentration;
        columns_[c].fit = Fit::by_unit;
      }
    }
    choose(Role::concentration);
  }

  /// True if its cells are units of concentration, whatever its heading.
  [[nodiscard]] bool holds_units(std::size_t c) const {
    std::set<std::string> texts;
    for (const Cell* cell : columns_[c].cells) texts.insert(cell->text);
    return std::ranges::all_of(
               texts, [](const std::string& text) { return unit_named(text).has_value(); }) &&
           std::ranges::any_of(texts, is_plain_concentration_unit);
  }

  [[nodiscard]] bool takes_unit(std::size_t c) const {
    const Column& column = columns_[c];
    return column.is_amount() ||
           (column.is_used && (column.role == Role::volume || column.role == Role::tolerance));
  }

  void attach(std::size_t units, std::size_t owner) {
    if (!takes_unit(owner)) return;
    columns_[units].use_as(Role::unit);
    if (const auto other = std::exchange(columns_[owner].units, units)) {
      table_.header[units].refuse(
          fmt::format("two columns, {} and {}, give the unit of {}; keep one", shown(*other),
                      shown(units), shown(owner)));
    }
  }

  /// The column that a heading such as "Volume unit" names.
  [[nodiscard]] std::optional<std::size_t> owner_of(std::size_t units) const {
    const std::string& words = columns_[units].name;
    const Heading named = vocabulary_.read(words);
    std::optional<std::size_t> by_role;
    for (const std::size_t c : indices()) {
      if (columns_[c].role == Role::unit) continue;
      if (words_of(columns_[c].name) == words) return c;
      if (takes_unit(c) && columns_[c].role == named.role && named.role != Role::fluid &&
          named.fit > Fit::starting) {
        by_role = c;
      }
    }
    return by_role;
  }

  void attach_units() {
    std::vector<std::size_t> unowned;
    for (const std::size_t c : indices()) {
      const Column& column = columns_[c];
      if (column.is_used || columns_[c].cells.empty()) continue;
      const bool is_plain = column.role == Role::unit && column.name.empty();
      const auto owner = column.role == Role::unit && !is_plain ? owner_of(c) : std::nullopt;
      if (owner) {
        attach(c, *owner);
      } else if (is_plain || (table_.is_stated ? column.role == Role::unit
                                               : holds_units(c) && column.name.find("stock") ==
                                                                       std::string::npos)) {
        unowned.push_back(c);
      }
    }
    for (const std::size_t c : unowned) {
      // One of several is of the numbers at its left, and so is one that no concentration can have.
      const bool follows_numbers =
          c > 0 && columns_[c - 1].has_numbers() &&
          (columns_[c - 1].is_used
               ? takes_unit(c - 1)
               : columns_[c - 1].role != Role::bookkeeping && columns_[c - 1].role != Role::name);
      const bool is_plain = columns_[c].role == Role::unit;
      if (follows_numbers && (unowned.size() > 1 || !is_plain ||
                              (columns_[c - 1].role == Role::volume &&
                               is_volume_or_parts(columns_[c].cells[0]->text) && !in_parts_))) {
        attach(c, c - 1);
      } else {
        attach_to_amounts(c);
      }
      if (columns_[c].is_used && !table_.is_stated && !(is_plain && columns_[c].name.empty())) {
        diagnostics_.notice("units",
                            fmt::format("Column {} of the table was taken to hold units.", c + 1));
      }
    }
  }

  void attach_to_amounts(std::size_t units) {
    for (const std::size_t c : indices()) {
      if (use_.of_blend && columns_[c].is_amount()) {
        in_parts_ |= is_volume_or_parts(columns_[units].cells[0]->text);
      }
      if (columns_[c].is_amount()) attach(units, c);
    }
  }

  /// Refuses a column that is not in use and looks like a fluid's, or like a slip for a known one.
  void require_placed() const {
    Words known = {"name", "droplets", "unit", "tolerance", "volume"};
    if (!use_.of_inputs) known.emplace_back("replicates");
    if (!use_.of_blend) known.emplace_back("concentration");
    known.insert(known.end(), use_.fluids.begin(), use_.fluids.end());
    for (const std::size_t c : indices()) {
      const Column& column = columns_[c];
      if (column.is_used || column.cells.empty() ||
          (table_.header[c].text.empty() && is_first(columns_, c))) {
        continue;
      }
      const bool is_unplaced = column.role == Role::unknown ||
                               (column.role == Role::concentration && column.fit == Fit::by_unit);
      // Among parts, a concentration with its unit only describes the row.
      const bool is_amount = column.role == Role::concentration &&
                             (in_parts_ ? column.fit == Fit::loose && column.unit.empty()
                                        : column.fit > Fit::starting);
      // Among concentrations, what fills up is the buffer.
      const bool has_amounts = (column.has_numbers() || table_.column_word == "reagent") &&
                               filled_up_to(column.cells[0]->text).empty();
      const bool may_be_fluid = use_.of_blend && has_amounts &&
                                (is_amount || ((is_unplaced || column.role == Role::reagent) &&
                                               (!in_parts_ || column.name.empty())));
      std::string cause;
      if (is_unplaced && is_slip_for(column.name, known)) {
        cause = fmt::format("there is no {} {}; {}", table_.column_word, quote(column.name),
                            suggestion(column.name, known));
      } else if (may_be_fluid && column.name.empty()) {
        cause = "this column has numbers and no heading; give it its fluid's name";
      } else if (may_be_fluid) {
        cause = fmt::format("the {} {} is not a stock; {}", table_.column_word, quote(column.name),
                            nearest(column.name, known) ? suggestion(column.name, known)
                                                        : "list it under 'stocks'");
      }
      if (!cause.empty()) refuse_with_map(table_, columns_, c, cause, "to leave it out");
    }
  }

  /// The likeliest reading of a blend that has no column of a fluid: a row for each reagent.
  bool guess_reagents(std::size_t amounts) {
    const Indices words = indices_where(columns_, [&](std::size_t c) {
      const Column& column = columns_[c];
      return !column.cells.empty() && is_label(*column.cells[0]) && column.role != Role::notes &&
             column.role != Role::unit && !has_word(column.name, "source plate well");
    });
    if (words.empty()) return false;
    const auto headed =
        std::ranges::find(words, Role::reagent, [&](std::size_t c) { return columns_[c].role; });
    columns_[headed != words.end() ? *headed : words.back()].use_as(Role::reagent);
    for (Column& column : columns_) {
      column.is_used |= column.role == Role::name || column.role == Role::unit;
    }
    columns_[amounts].use_as(in_parts_ ? Role::volume : Role::concentration);
    return true;
  }

  void require_amounts() {
    const Indices amounts =
        indices_where(columns_, [&](std::size_t c) { return columns_[c].is_amount(); });
    // One column of parts is no mixture, unless it is of a listed stock.
    const bool is_lone = in_parts_ && !table_.is_reshaped && !doubtful_ && amounts.size() == 1 &&
                         table_.headings[amounts[0]].role != Role::fluid;
    if ((!amounts.empty() && !is_lone) || !(use_.needs_concentration || use_.of_blend)) return;
    const std::string_view wanted = use_.of_blend ? "a fluid's" : "the concentration";
    if (table_.is_stated) {
      vocabulary_.stated()->refuse(
          fmt::format("'columns' lists no column that is {}; add one", wanted));
    }
    Indices unplaced = indices_where(columns_, [&](std::size_t c) {
      const Column& column = columns_[c];
      return !table_.header[c].text.empty() && (!column.is_used || column.is_amount() ||
                                                (use_.of_blend && column.role == Role::volume));
    });
    std::ranges::stable_partition(
        unplaced, [&](std::size_t c) { return columns_[c].role != Role::bookkeeping; });
    std::ranges::stable_partition(unplaced,
                                  [&](std::size_t c) { return columns_[c].has_numbers(); });
    if (use_.of_blend && table_.is_reshaped) require_placed();
    const std::string cause = fmt::format("no {} of this table is {}", table_.column_word, wanted);
    if (unplaced.empty()) table_.header[0].refuse(cause + "; add one");
    const std::size_t c = unplaced[0];
    if (columns_[c].cells.empty()) {
      table_.header[c].refuse(fmt::format("the column {} is empty; fill it in", shown(c)));
    }
    if (!use_.of_blend) {
      columns_[c].use_as(Role::concentration);
      const Words known = {"concentration"};
      refuse_with_map(table_, columns_, c,
                      is_slip_for(columns_[c].name, known)
                          ? fmt::format("there is no column {}; {}", shown(c),
                                        suggestion(columns_[c].name, known))
                          : cause + ", by its heading",
                      fmt::format("if {} is", shown(c)));
    }
    const std::string remedy =
        cause + "; list the fluids under 'stocks', and head a column with each";
    if (!guess_reagents(c)) {
      table_.header[c].refuse(fmt::format("{}, as {} is not", remedy, shown(c)));
    }
    refuse_with_map(table_, columns_, c, remedy,
                    fmt::format("or if each row has one reagent, and {} is its amount", shown(c)));
  }

  Table& table_;
  const Vocabulary& vocabulary_;
  const TableUse& use_;
  Diagnostics& diagnostics_;
  std::vector<Column> columns_;
  /// Two columns that are as sure of one role, and one that may be a fluid or not.
  std::optional<std::pair<std::size_t, std::size_t>> rivals_;
  std::optional<std::size_t> doubtful_;
  bool in_parts_ = false;
};

}  // namespace

Columns settle_columns(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                       Diagnostics& diagnostics) {
  return ColumnSettler(table, vocabulary, use, diagnostics).run();
}

}  // namespace synth
