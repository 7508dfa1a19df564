#include "synth/tables/columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <set>

#include "synth/quantity/units.h"
#include "synth/tables/cell_units.h"

namespace synth {
namespace {

bool is_volume_or_parts(const std::string& text) {
  const std::optional<Unit> unit = text.empty() ? std::nullopt : unit_named(text);
  return lower(text) == "parts" || (unit && unit->kind == kinds::volume);
}

class ColumnSettler {
 public:
  ColumnSettler(const Table& table, const Vocabulary& vocabulary, const TableUse& use,
                Diagnostics& diagnostics)
      : table_(table), vocabulary_(vocabulary), use_(use), diagnostics_(diagnostics) {
    for (std::size_t c = 0; c < table.header.size(); ++c) {
      const Cell& heading = table.header[c];
      Column& column = columns_.emplace_back(Column{vocabulary.read(heading.text)});
      column.unit = agreed_unit(column.unit, heading.unit, heading);
      cells_.push_back(cells_of(table.rows, c));
      // "Enzyme units" over numbers is an amount.
      if (column.role == Role::unit && !column.name.empty() && !cells_[c].empty() &&
          lacks_unit(cells_[c][0]->text)) {
        column = Column{{Role::unknown, Fit::plain, heading.text, ""}};
      }
    }
  }

  Columns run() {
    if (use_.of_blend) find_fluids();
    choose_name();
    if (!use_.of_blend) choose_concentration();
    for (const Role role : {Role::volume, Role::tolerance, Role::droplets, Role::replicates}) {
      choose(role);
    }
    attach_units();
    bool sound = true;
    for (const std::size_t c : indices()) {
      if (!columns_[c].is_used && !is_attached(c)) {
        sound &= diagnostics_.attempt([&] { leave_out(c); });
      }
    }
    if (!sound) throw Refusal::already_reported();
    require_amounts();
    return {std::move(columns_), in_parts_};
  }

 private:
  [[nodiscard]] std::ranges::iota_view<std::size_t, std::size_t> indices() const {
    return {0, columns_.size()};
  }

  [[nodiscard]] std::string shown(std::size_t c) const { return quote(table_.header[c].text); }

  [[nodiscard]] bool has_numbers(std::size_t c) const {
    return std::ranges::any_of(cells_[c], [](const Cell* cell) { return is_numeric(*cell); });
  }

  /// Its cells count the rows, from 0 or from 1.
  [[nodiscard]] bool is_index(std::size_t c) const {
    const std::size_t first = !cells_[c].empty() && cells_[c][0]->text == "0" ? 0 : 1;
    for (std::size_t r = 0; r < cells_[c].size(); ++r) {
      if (cells_[c][r]->text != std::to_string(first + r)) return false;
    }
    return cells_[c].size() == table_.rows.size();
  }

  [[nodiscard]] bool is_first(std::size_t c) const {
    return std::all_of(cells_.begin(), cells_.begin() + static_cast<std::ptrdiff_t>(c),
                       [](const auto& cells) { return cells.empty(); });
  }

  [[nodiscard]] bool has_distinct_cells(std::size_t c) const {
    std::set<std::string_view> seen;
    return std::ranges::all_of(cells_[c], [&](const Cell* cell) {
      return cell->fault.empty() && seen.insert(cell->text).second;
    });
  }

  [[nodiscard]] bool is_attached(std::size_t c) const {
    return std::ranges::count(columns_, std::optional(c), &Column::units) > 0;
  }

  [[nodiscard]] bool holds_parts(std::size_t c) const {
    if (is_volume_or_parts(columns_[c].unit)) return true;
    const auto number =
        std::ranges::find_if(cells_[c], [](const Cell* cell) { return is_numeric(*cell); });
    if (number == cells_[c].end()) return false;
    const std::string& text = (*number)->text;
    return is_volume_or_parts((*number)->unit) ||
           is_volume_or_parts(
               text.substr(std::min(text.find_first_not_of("0123456789., "), text.size())));
  }

  /// "Sample" and "Standard" may number the rows, and may be what is mixed.
  [[nodiscard]] bool is_mixed_in(std::size_t c) const {
    const std::string word = lower(columns_[c].name);
    if (std::ranges::count(Words{"sample", "standard", "std", "target", "mixture", "label"},
                           word) == 0) {
      return false;
    }
    const auto others = std::ranges::count_if(
        indices(), [&](std::size_t other) { return other != c && has_numbers(other); });
    return !is_first(c) || !has_distinct_cells(c) || others < 2 ||
           (word != "sample" && !is_index(c));
  }

  /// "Temp" with no unit is short for template, and "Col" with no "Row" for collagen.
  [[nodiscard]] bool abbreviates_fluid(const Column& column) const {
    const auto is_row = [](const Column& other) { return lower(other.name) == "row"; };
    return (lower(column.name) == "temp" && column.unit.empty()) ||
           (lower(column.name) == "col" && std::ranges::none_of(columns_, is_row));
  }

  /// In a table of parts, a column of numbers is a fluid unless its heading means something else.
  [[nodiscard]] bool brings_fluid(std::size_t c) const {
    const Column& column = columns_[c];
    if (!has_numbers(c) || column.name.empty()) return false;
    switch (column.role) {
      case Role::unknown:
      case Role::reagent:
        return true;
      case Role::concentration:
        return column.fit == Fit::by_unit;
      case Role::volume:
        return column.fit == Fit::unrelated;
      case Role::name:
        return holds_parts(c) || is_mixed_in(c);
      case Role::bookkeeping:
        return holds_parts(c) || abbreviates_fluid(column);
      default:
        return false;
    }
  }

  void find_fluids() {
    in_parts_ = use_.in_parts || std::ranges::any_of(indices(), [&](std::size_t c) {
                  return lower(columns_[c].unit) == "parts" ||
                         (columns_[c].role == Role::fluid && holds_parts(c));
                });
    std::set<std::string> seen;
    std::string unlisted;
    for (const std::size_t c : indices()) {
      Column& column = columns_[c];
      if (in_parts_ && brings_fluid(c)) {
        unlisted += (unlisted.empty() ? "" : ", ") + quote(column.name);
        column.role = Role::fluid;
      }
      if (column.role != Role::fluid) continue;
      column.is_used = true;
      if (!seen.insert(column.name).second) {
        table_.header[c].refuse(
            fmt::format("two {}s are {}; keep one", table_.column_word, quote(column.name)));
      }
    }
    if (unlisted.empty()) return;
    diagnostics_.notice(
        "fluids",
        fmt::format(
            "These of the table were taken to be fluids, though 'stocks' does not list them: {}.",
            unlisted));
  }

  /// The surest column whose cells differ; or else the surest, whose repeats are then refused.
  void choose_name() {
    std::optional<std::size_t> best;
    const auto rank = [&](std::size_t c) {
      return std::pair(has_distinct_cells(c), columns_[c].fit);
    };
    for (const std::size_t c : indices()) {
      if (columns_[c].role != Role::name || cells_[c].empty()) continue;
      if (columns_[c].fit < Fit::plain && (!has_distinct_cells(c) || !columns_[c].unit.empty())) {
        continue;
      }
      if (!best || rank(c) > rank(*best)) best = c;
    }
    const auto first =
        std::ranges::find_if(cells_, [](const auto& cells) { return !cells.empty(); });
    const auto c = static_cast<std::size_t>(first - cells_.begin());
    if (!best && first != cells_.end() && table_.header[c].text.empty() && !has_numbers(c) &&
        has_distinct_cells(c)) {
      diagnostics_.notice("names",
                          "The table's first column has no heading, and was taken to hold names.");
      best = c;
      columns_[c].role = Role::name;
    }
    if (!best) return;
    columns_[*best].is_used = true;
    if (in_parts_ && columns_[*best].fit < Fit::final && has_numbers(*best)) {
      diagnostics_.notice(
          "names", fmt::format("The table's column {} was taken to hold names, and not parts.",
                               shown(*best)));
    }
  }

  /// Of the columns with `role`, uses the surest. Refuses two that are as sure.
  std::optional<std::size_t> choose(Role role) {
    std::vector<std::size_t> rivals;
    for (const std::size_t c : indices()) {
      const Column& column = columns_[c];
      const bool is_apt =
          column.fit > Fit::starting || (column.fit == Fit::starting && use_.of_inputs);
      // A key that the items lack is refused with them, if its heading is the key itself.
      const bool is_key = std::ranges::count(use_.keys, key_of(role)) > 0 ||
                          (lower(column.name) == key_of(role) && role != Role::replicates);
      if (column.role == role && is_apt && is_key && !cells_[c].empty()) rivals.push_back(c);
    }
    if (rivals.empty()) return std::nullopt;
    std::ranges::stable_sort(rivals, std::greater(),
                             [&](std::size_t c) { return columns_[c].fit; });
    const Fit fit = columns_[rivals[0]].fit;
    if (rivals.size() > 1 &&
        (columns_[rivals[1]].fit == fit || (use_.of_inputs && fit == Fit::final))) {
      table_.header[std::max(rivals[0], rivals[1])].refuse(
          fmt::format("two columns may be the {}, {} and {}; keep one", key_of(role),
                      shown(rivals[0]), shown(rivals[1])));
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
      if (columns_[c].role == Role::unknown && has_numbers(c) &&
          std::ranges::all_of(cells_[c], speaks) &&
          !std::ranges::all_of(cells_[c], [](const Cell* cell) {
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
    for (const Cell* cell : cells_[c]) texts.insert(cell->text);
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
      if (column.is_used || cells_[c].empty()) continue;
      const bool is_plain = column.role == Role::unit && column.name.empty();
      const auto owner = column.role == Role::unit && !is_plain ? owner_of(c) : std::nullopt;
      if (owner) {
        attach(c, *owner);
      } else if (is_plain || (holds_units(c) && column.name.find("stock") == std::string::npos)) {
        unowned.push_back(c);
      }
    }
    for (const std::size_t c : unowned) {
      // One of several is of the numbers at its left, and so is one that no concentration can have.
      const bool follows_numbers =
          c > 0 && has_numbers(c - 1) &&
          (columns_[c - 1].is_used
               ? takes_unit(c - 1)
               : columns_[c - 1].role != Role::bookkeeping && columns_[c - 1].role != Role::name);
      const bool is_plain = columns_[c].role == Role::unit;
      if (follows_numbers && (unowned.size() > 1 || !is_plain ||
                              (columns_[c - 1].role == Role::volume &&
                               is_volume_or_parts(cells_[c][0]->text) && !in_parts_))) {
        attach(c, c - 1);
      } else {
        attach_to_amounts(c);
      }
      if (is_attached(c) && !(is_plain && columns_[c].name.empty())) {
        diagnostics_.notice("units",
                            fmt::format("Column {} of the table was taken to hold units.", c + 1));
      }
    }
  }

  void attach_to_amounts(std::size_t units) {
    for (const std::size_t c : indices()) {
      if (use_.of_blend && columns_[c].is_amount()) {
        in_parts_ |= is_volume_or_parts(cells_[units][0]->text);
      }
      if (columns_[c].is_amount()) attach(units, c);
    }
  }

  void leave_out(std::size_t c) {
    const Column& column = columns_[c];
    if (cells_[c].empty()) return;
    Words known = {"name", "droplets", "unit", "tolerance", "volume"};
    if (!use_.of_inputs) known.emplace_back("replicates");
    if (!use_.of_blend) known.emplace_back("concentration");
    known.insert(known.end(), use_.fluids.begin(), use_.fluids.end());
    // Shorter words are too often near one another.
    constexpr std::size_t min_slip_letters = 5;
    const bool is_unplaced = column.role == Role::unknown ||
                             (column.role == Role::concentration && column.fit == Fit::by_unit);
    const bool is_slip =
        is_unplaced && column.name.size() >= min_slip_letters && nearest(column.name, known);
    const bool is_row_label = table_.header[c].text.empty() && is_first(c);
    // Among parts, a concentration with its unit only describes the row.
    const bool is_amount =
        in_parts_ ? column.fit == Fit::loose && column.unit.empty() : column.fit > Fit::starting;
    const bool may_be_fluid = use_.of_blend && has_numbers(c) && !is_row_label &&
                              (is_unplaced || column.role == Role::reagent ||
                               (column.role == Role::concentration && is_amount));
    if (may_be_fluid && table_.header[c].text.empty()) {
      table_.header[c].refuse(
          "this column has numbers and no heading; give it its fluid's name, or remove it");
    }
    if (is_slip || may_be_fluid) {
      table_.header[c].refuse(fmt::format("there is no {} {}; {}", table_.column_word,
                                          quote(column.name), suggestion(column.name, known)));
    }
    diagnostics_.notice("column", left_out(table_.header[c], c, table_.column_word));
  }

  void require_amounts() const {
    if (std::ranges::any_of(columns_, &Column::is_amount) ||
        !(use_.needs_concentration || use_.of_blend)) {
      return;
    }
    std::vector<std::size_t> unplaced;
    for (const std::size_t c : indices()) {
      if (!columns_[c].is_used && !is_attached(c) && !table_.header[c].text.empty()) {
        unplaced.push_back(c);
      }
    }
    std::ranges::stable_partition(unplaced, [&](std::size_t c) { return has_numbers(c); });
    const std::string_view wanted = use_.of_blend ? "a fluid's" : "the concentration";
    const std::string_view remedy = use_.of_blend
                                        ? "with the name of a stock"
                                        : "'Concentration', or give it a unit such as '(uM)'";
    if (unplaced.empty()) {
      table_.header[0].refuse(
          fmt::format("no column of this table is {}; add one, and head it {}", wanted, remedy));
    }
    if (cells_[unplaced[0]].empty()) {
      table_.header[unplaced[0]].refuse(
          fmt::format("the column {} is empty; fill it in", shown(unplaced[0])));
    }
    constexpr std::size_t max_named = 4;
    std::vector<std::string> names;
    for (const std::size_t c : unplaced | std::views::take(max_named)) names.push_back(shown(c));
    table_.header[unplaced[0]].refuse(
        fmt::format("no column of this table is {}; if {} is, head it {}", wanted,
                    either({names.begin(), names.end()}), remedy));
  }

  const Table& table_;
  const Vocabulary& vocabulary_;
  const TableUse& use_;
  Diagnostics& diagnostics_;
  std::vector<Column> columns_;
  /// For each column, those that are not empty.
  std::vector<std::vector<const Cell*>> cells_;
  bool in_parts_ = false;
};

}  // namespace

Columns settle_columns(const Table& table, const Vocabulary& vocabulary, const TableUse& use,
                       Diagnostics& diagnostics) {
  return ColumnSettler(table, vocabulary, use, diagnostics).run();
}

std::string left_out(const Cell& heading, std::size_t column, std::string_view column_word) {
  return heading.text.empty()
             ? fmt::format("Column {} of the table has no heading, and was left out.", column + 1)
             : fmt::format("The table's {} {} was left out.", column_word, quote(heading.text));
}

}  // namespace synth
