#include "synth/tables/apply.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/tables/recipe.h"
#include "synth/tables/values.h"

namespace synth {
namespace {

/// What the rows have said of one item so far.
struct ItemDraft {
  std::string name;
  Recipe recipe;
  std::map<Role, const Node*> keys = {};
  std::map<std::string, const Node*> amounts = {};
};

/// A spreadsheet often ends with a row that sums up the others.
const Cell* summary_label(const Row& row) {
  const auto found = std::ranges::find_if(row, [](const Cell& cell) {
    return is_one_of(lower(replaced(replaced(cell.text, ":", ""), " ", "")),
                     "total totals grandtotal sum mean average");
  });
  return found == row.end() ? nullptr : &*found;
}

class BlockReader {
 public:
  BlockReader(const Table& table, const Block& block, const Vocabulary& vocabulary,
              Documents& documents)
      : table_(table),
        block_(block),
        vocabulary_(vocabulary),
        use_(vocabulary.use),
        documents_(documents),
        values_(table, block, vocabulary, documents),
        names_(with({Role::name})),
        reagents_(with({Role::reagent, Role::solute})),
        amounts_(with({Role::concentration, Role::dilution, Role::from})),
        fluids_(with({Role::fluid})),
        keys_(with({Role::total, Role::tolerance, Role::droplets, Role::replicates})),
        above_(names_.size()) {
    is_recipe_ =
        reagents_.size() == 1 && with({Role::solute, Role::name, Role::fluid, Role::from}).empty();
    const Block volumes = with({Role::volume});
    Block& owner = reagents_.empty()                                         ? keys_
                   : amounts_.empty() || (is_recipe_ && amounts_.size() > 1) ? amounts_
                   : is_recipe_                                              ? volumes_
                                                                             : keys_;
    owner.insert(owner.end(), volumes.begin(), volumes.end());
    require_sound();
    // "Drug2" goes with "Conc2", wherever that stands.
    const auto tag = [&](const Mapped& column) { return table.headings[column.column].tag; };
    if (reagents_.size() > 1 && std::ranges::is_permutation(reagents_, amounts_, {}, tag, tag)) {
      for (Block* columns : {&reagents_, &amounts_}) std::ranges::stable_sort(*columns, {}, tag);
    }
    gather_labels();
  }

  void read(bool is_alone, ReadTable& read) {
    Diagnostics& diagnostics = documents_.diagnostics;
    report_cut_numbers(table_, block_, diagnostics);
    for (std::size_t a = 0; is_recipe_ && a < amounts_.size(); ++a) start_recipe(amounts_[a]);
    bool sound = true;
    for (const Row& row : table_.rows) {
      const auto is_filled = [&](const Mapped& column) {
        return filled(row, column.column) != nullptr;
      };
      // Blocks may differ in length, and a note may stand beside or under a table.
      if (std::ranges::none_of(block_, is_filled) &&
          (!is_alone || is_recipe_ || first_filled(row) + 1 == row.size())) {
        continue;
      }
      sound &=
          diagnostics.attempt([&] { is_recipe_ ? read_reagent_row(row) : read_item_row(row); });
    }
    for (std::size_t d = 0; d < drafts_.size() && sound; ++d) {
      diagnostics.attempt([&] { finish(drafts_[d], read.items); });
    }
    read.reading.shape = shape();
    for (const Mapped& column : block_) {
      read.reading.columns[column.column] = {table_.header[column.column].text, column.word(),
                                             values_.unit_text(column)};
    }
  }

 private:
  [[nodiscard]] Block with(std::initializer_list<Role> roles) const {
    Block found;
    std::ranges::copy_if(block_, std::back_inserter(found), [&](const Mapped& column) {
      return std::ranges::count(roles, column.role) > 0;
    });
    return found;
  }

  void require_sound() const {
    const Cell& first = table_.header[block_.empty() ? 0 : block_[0].column];
    if (use_.of_blend ? fluids_.empty() && reagents_.empty()
                      : amounts_.empty() && use_.needs_concentration) {
      first.refuse(!use_.of_blend ? "no column of this table is the concentration; add one"
                   : table_.layout == Layout::plates
                       ? "a blend has a plate for each stock; write the stock's name in this one's "
                         "corner, or above it"
                       : "no column of this table is a fluid's; list the fluids under 'stocks', "
                         "and head a column with each");
    }
    const std::size_t wanted = use_.of_blend ? reagents_.size() : 1;
    if (amounts_.size() < reagents_.size()) {
      table_.header[reagents_.back().column].refuse(fmt::format(
          "no column has the amounts of {}; add one", table_.shown(reagents_.back().column)));
    }
    const Block& extra = is_recipe_ ? volumes_ : amounts_;
    const Block tops = with({Role::from});
    if (!tops.empty() && with({Role::factor, Role::to}).empty()) {
      table_.header[tops[0].column].refuse("a series needs a column that is its 'factor'; add one");
    }
    if (extra.size() <= wanted) return;
    table_.header[extra[wanted].column].refuse(
        fmt::format("the column {} is an amount too many; leave it out, name its fluid, or end its "
                    "value under 'columns' with 'of block 2'",
                    table_.shown(extra[wanted].column)));
  }

  [[nodiscard]] std::string shape() const {
    if (table_.layout == Layout::plates) {
      return table_.header.size() == 2 ? "a plate"
                                       : fmt::format("{} plates", table_.header.size() - 1);
    }
    if (table_.layout == Layout::on_its_side) return "a column for each item";
    if (is_recipe_) return "a row for each reagent, and a column for each target";
    if (reagents_.size() > 1) return "a row for each target, with its reagents in pairs of columns";
    if (!with({Role::from}).empty()) return "a row for each series";
    if (!with({Role::reagent}).empty()) return "a row for each reagent of each target";
    return use_.of_inputs ? "a row for each input" : "a row for each target";
  }

  /// What stands in brackets only describes a reagent, unless it tells two apart.
  void gather_labels() {
    for (const Mapped& column : reagents_) {
      for (const Row& row : table_.rows) {
        const Cell* label = filled(row, column.column);
        if (label == nullptr) continue;
        const Heading& heading = vocabulary_.read(label->text);
        labels_[heading.fluid.empty() ? heading.name : heading.fluid].insert(heading.words +
                                                                             heading.strength);
      }
    }
  }

  [[nodiscard]] std::string fluid_of(const Cell& label) const {
    const Heading& heading = vocabulary_.read(label.text);
    const std::string& fluid = heading.fluid.empty() ? heading.name : heading.fluid;
    return labels_.at(fluid).size() > 1 && lower(label.text) != lower(fluid) ? label.text : fluid;
  }

  void leave_out(const Cell& label) {
    documents_.diagnostics.notice(
        "row", fmt::format("The table's row {} was left out.", quote(label.text)));
  }

  /// Rows that say the same of one item agree, but a volume that comes twice may be meant twice.
  void keep(const Node*& kept, const Node& value, const ItemDraft& draft, std::string_view what,
            bool may_repeat) {
    if (kept != nullptr && (!may_repeat || kept->text != value.text)) {
      value.refuse(fmt::format("{} has two values for {}; keep one",
                               draft.name.empty() ? "this row" : quote(draft.name), quote(what)));
    }
    kept = &value;
  }

  /// A total that is headed as a volume is also the volume to make.
  void add_key(ItemDraft& draft, Role role, const Node& value, const Heading& heading) {
    if (role == Role::total) keep(draft.recipe.total, value, draft, "total", true);
    if (role == Role::total &&
        (heading.role != Role::volume || measure_of(value.text) != Measure::volume)) {
      return;
    }
    if (role == Role::total) role = Role::volume;
    keep(draft.keys[role], value, draft, word_of(role), true);
  }

  void add_keys(ItemDraft& draft, const Row& row) {
    for (const Mapped& column : keys_) {
      const Cell* cell = filled(row, column.column);
      if (cell != nullptr && !is_none(cell->text)) {
        add_key(draft, column.role, values_.read(*cell, row, column),
                table_.headings[column.column]);
      }
    }
  }

  /// The value of `column`, which for a top dose is the row's whole series.
  const Node& amount_in(const Cell& cell, const Row& row, const Mapped& column,
                        const std::string& unit = "") {
    if (column.role != Role::from) return values_.read(cell, row, column, unit);
    Node& series = documents_.add(Node::Type::map, cell.place);
    for (const Mapped& key : with({Role::from, Role::to, Role::count, Role::factor})) {
      const Cell* own = filled(row, key.column);
      if (own == nullptr || is_none(own->text)) continue;
      series.entries.push_back(entry(key.word(), values_.read(*own, row, key, unit)));
      series.text += fmt::format("{}{} {}", series.text.empty() ? "" : " ", key.word(),
                                 series.entries.back().value->text);
    }
    // A row with only its top dose, as a control has, is that dose.
    if (series.entries.size() == 1) return *series.entries[0].value;
    Node& value = documents_.add(Node::Type::map, cell.place, series.text);
    value.entries.push_back(entry("series", series));
    return value;
  }

  /// False if the row has no amount in `column`.
  bool add_ingredient(ItemDraft& draft, Ingredient one, const Row& row, const Mapped& column) {
    const Cell* cell = filled(row, column.column);
    if (cell == nullptr || is_none(cell->text)) return false;
    const std::optional<std::string> total = filled_up_to(cell->text);
    // "hepes (mM)" gives the unit of its row, but not of the volume that is taken.
    const bool has_unit = column.role != Role::fluid &&
                          (column.role != Role::volume || one.heading->measure == Measure::volume);
    one.fills = total.has_value();
    one.counts_parts = values_.counts_parts(column);
    if (!total) {
      one.amount = &amount_in(*cell, row, column, has_unit ? one.heading->unit : "");
      one.measure = one.amount->is_text() ? measure_of(one.amount->text) : Measure::concentration;
    } else if (!total->empty()) {
      const Cell whole{*total, cell->place};
      one.amount = lacks_unit(*total) ? &values_.read(whole, row, column) : &values_.plain(whole);
    }
    const Node*& kept = draft.amounts[one.fluid];
    const bool is_new = kept == nullptr;
    if (one.amount != nullptr) {
      keep(kept, *one.amount, draft, one.fluid,
           !one.counts_parts && !is_recipe_ && !names_.empty() && one.measure != Measure::volume);
    }
    if (is_new) draft.recipe.ingredients.push_back(std::move(one));
    return true;
  }

  /// A row that names a reagent gives it, unless its label is a key of the target, such as "Total".
  /// False if it has no amount.
  bool add_reagent(ItemDraft& draft, const Cell& label, const Row& row, const Mapped& column) {
    const Heading& heading = vocabulary_.read(values_.plain(label).text);
    const Cell* cell = filled(row, column.column);
    const bool is_total = heading.role == Role::total ||
                          (heading.role == Role::amount && heading.fit == Fit::final) ||
                          (heading.role == Role::volume && !heading.is_vague);
    if (is_total) {
      const Mapped& sums = volumes_.empty() ? column : volumes_[0];
      const Cell* sum = filled(row, sums.column);
      if (sum == nullptr || !is_numeric(*sum)) return true;
      const bool has_own =
          !heading.unit.empty() && table_.headings[sums.column].measure != heading.measure;
      const Node& value =
          has_own || !lacks_unit(sum->text)
              ? values_.plain({with_unit(*sum, heading.unit), sum->place, sum->fault})
              : values_.read(*sum, row, sums);
      const bool is_sum = heading.role != Role::volume || heading.fit != Fit::plain || !has_own;
      add_key(draft, is_sum ? Role::total : Role::volume, value, heading);
    } else if (heading.role >= Role::tolerance && heading.role <= Role::replicates) {
      if (cell != nullptr) {
        add_key(draft, heading.role,
                values_.plain({with_unit(*cell, heading.unit), cell->place, cell->fault}), heading);
      }
    } else if (is_one_of(heading.words, "ph notes note") && heading.fluid.empty()) {
      leave_out(label);
    } else if (heading.fluid.empty() &&
               heading.has("total subtotal sum dead excess overage aliquot") &&
               !heading.has("rna dna protein")) {
      label.refuse(fmt::format(
          "the row {} does not seem to be a reagent; remove it, or list it under 'stocks'",
          quote(label.text)));
    } else {
      return add_amount(draft, {&label, &heading, fluid_of(label)}, row, column);
    }
    return true;
  }

  /// Where a row has a concentration and a volume, the volume only counts towards the whole.
  bool add_amount(ItemDraft& draft, Ingredient one, const Row& row, const Mapped& column) {
    const Cell* volume = volumes_.empty() ? nullptr : filled(row, volumes_[0].column);
    const Cell* own = filled(row, column.column);
    if (volume == nullptr || is_none(volume->text)) {
      return add_ingredient(draft, std::move(one), row, column);
    }
    if (own == nullptr || !is_numeric(*own) || vocabulary_.is_filler(*one.heading)) {
      return add_ingredient(draft, std::move(one), row, volumes_[0]);
    }
    one.volume = &values_.read(*volume, row, volumes_[0]);
    return add_ingredient(draft, std::move(one), row, column);
  }

  void start_recipe(const Mapped& column) {
    const Cell& cell = table_.header[column.column];
    const Heading& heading = table_.headings[column.column];
    if (cell.text.empty()) cell.refuse("this column has values and no heading; name its target");
    std::string name = heading.unit.empty() || heading.name.empty() ? cell.text : heading.name;
    if (std::ranges::count(table_.header, cell.text, &Cell::text) > 1) {
      name += fmt::format(" {}", column.column + 1);
    }
    drafts_.push_back({name, {cell.place}});
    const std::string& nominal =
        table_.headings[(volumes_.empty() ? column : volumes_[0]).column].strength;
    if (measure_of(nominal) == Measure::volume) {
      drafts_.back().recipe.nominal = &values_.plain({nominal, cell.place});
    }
  }

  void read_reagent_row(const Row& row) {
    const Cell* label = filled(row, reagents_[0].column);
    if (label == nullptr) label = summary_label(row);
    if (label == nullptr) {
      row[first_filled(row)].refuse("this row names no reagent; name one, or remove the row");
    }
    // Dashes for several targets mean none, unless the row has a number elsewhere.
    bool is_given = amounts_.size() > 1 && filled(row, amounts_[0].column) != nullptr &&
                    std::ranges::none_of(row, is_numeric);
    for (std::size_t a = 0; a < amounts_.size(); ++a) {
      is_given |= add_reagent(drafts_[a], *label, row, amounts_[a]);
      add_keys(drafts_[a], row);
    }
    if (is_given) return;
    const Heading& heading = vocabulary_.read(label->text);
    // A sentence, or the heading of a section, names no reagent.
    constexpr std::ptrdiff_t most_gaps = 3;
    const bool is_remark = label->text.ends_with(':') || label->text.ends_with('.') ||
                           std::ranges::count(heading.name, ' ') > most_gaps;
    if (is_remark && heading.fluid.empty() && row.size() == first_filled(row) + 1) {
      return leave_out(*label);
    }
    if (!vocabulary_.is_filler(heading)) {
      label->refuse(fmt::format("the reagent {} has no amount; give it one, or remove the row",
                                quote(label->text)));
    }
    for (ItemDraft& draft : drafts_) {
      draft.recipe.ingredients.push_back({label, &heading, fluid_of(*label), nullptr, {}, true});
    }
  }

  /// Among reagents, an empty name goes on from the row above.
  ItemDraft& draft_of(const Row& row) {
    std::string name;
    Place place = row[std::min(block_[0].column, row.size() - 1)].place;
    for (std::size_t n = 0; n < names_.size(); ++n) {
      const Cell* own = filled(row, names_[n].column);
      if (own != nullptr && name.empty()) place = own->place;
      if (own != nullptr || reagents_.size() != 1) {
        above_[n] = own != nullptr ? values_.plain(*own).text : "";
      }
      name += (name.empty() || above_[n].empty() ? "" : " ") + above_[n];
    }
    const bool is_apart = name.empty() || (!reagents_.empty() && reagents_[0].role == Role::solute);
    const std::size_t index =
        is_apart ? drafts_.size() : named_.try_emplace(name, drafts_.size()).first->second;
    if (index == drafts_.size()) drafts_.push_back({name, {place}});
    return drafts_[index];
  }

  void add_pair(ItemDraft& draft, const Row& row, std::size_t pair) {
    const Cell* label = filled(row, reagents_[pair].column);
    const Cell* amount = filled(row, amounts_[pair].column);
    if (label != nullptr && !is_none(label->text)) {
      if (add_reagent(draft, *label, row, amounts_[pair]) || (amount != nullptr && pair > 0)) {
        return;
      }
      if (vocabulary_.is_filler(vocabulary_.read(label->text)) ||
          is_one_of(lower(label->text), "control ctrl blank untreated")) {
        return;
      }
      label->refuse(fmt::format("the reagent {} has no amount; give it one, or remove it",
                                quote(label->text)));
    }
    const auto read = amount != nullptr ? quantity_in(amount->text) : std::nullopt;
    if (amount != nullptr && !is_none(amount->text) && !(read && read->value == 0)) {
      amount->refuse("this row names no reagent; name one, or remove the row");
    }
  }

  void read_item_row(const Row& row) {
    const Cell* summary =
        &row == &table_.rows.back() && table_.rows.size() > 1 ? summary_label(row) : nullptr;
    if (summary != nullptr && (reagents_.empty() || summary != filled(row, reagents_[0].column))) {
      summary->refuse(
          fmt::format("the row {} seems to sum up the others; remove it, or give it another name",
                      quote(summary->text)));
    }
    const Cell& first = row[first_filled(row)];
    const Cell* own = use_.of_blend || amounts_.empty() ? nullptr : filled(row, amounts_[0].column);
    if (own == nullptr && table_.layout == Layout::plates &&
        std::ranges::none_of(fluids_,
                             [&](const Mapped& column) { return filled(row, column.column); })) {
      return;
    }
    const bool is_control =
        use_.of_blend && (&first != &row.back() || is_digit(first.text.back()) ||
                          vocabulary_.read(first.text).has("control ctrl blank"));
    if (own == nullptr && !is_control &&
        (use_.of_blend ? !is_numeric(first) : use_.needs_concentration)) {
      first.refuse("this row has no amount; give it one, or remove the row");
    }
    ItemDraft& draft = draft_of(row);
    if (own != nullptr) {
      keep(draft.keys[Role::concentration], amount_in(*own, row, amounts_[0]), draft,
           "concentration", true);
    }
    for (const Mapped& column : fluids_) {
      add_ingredient(draft,
                     {&table_.header[column.column], &table_.headings[column.column], column.fluid},
                     row, column);
    }
    for (std::size_t pair = 0; pair < reagents_.size(); ++pair) add_pair(draft, row, pair);
    add_keys(draft, row);
  }

  Entry entry(std::string_view key, const Node& value) {
    return {&documents_.add(Node::Type::text, value.place, std::string(key)), &value};
  }

  /// Each dose of a list is an item.
  void finish(const ItemDraft& draft, std::vector<const Node*>& items) {
    const auto own = draft.keys.find(Role::concentration);
    const std::vector<const Node*> doses = own != draft.keys.end() && own->second->is_list()
                                               ? own->second->items
                                               : std::vector<const Node*>(1);
    for (std::size_t d = 0; d < doses.size(); ++d) {
      Node& item = documents_.add(Node::Type::map, draft.recipe.place);
      const std::string name =
          doses.size() > 1 ? fmt::format("{}_{}", draft.name, d + 1) : draft.name;
      if (!draft.name.empty()) {
        item.entries.push_back(entry("name", values_.plain({name, item.place})));
      }
      if (use_.of_blend) item.entries.push_back(amounts_of(draft.recipe, vocabulary_, documents_));
      for (const auto& [role, value] : draft.keys) {
        item.entries.push_back(
            entry(word_of(role),
                  role == Role::concentration && doses[d] != nullptr ? *doses[d] : *value));
      }
      items.push_back(&item);
    }
  }

  const Table& table_;
  const Block& block_;
  const Vocabulary& vocabulary_;
  const TableUse& use_;
  Documents& documents_;
  BlockValues values_;
  Block names_;
  Block reagents_;
  Block amounts_;
  Block fluids_;
  Block keys_;
  /// Each column of amounts is a target. One of `volumes_` gives what the only one leaves out.
  bool is_recipe_ = false;
  Block volumes_;
  /// For each column of names, its last.
  std::vector<std::string> above_;
  /// For each fluid, the ways in which the reagents name it.
  std::map<std::string, std::set<std::string>> labels_;
  std::vector<ItemDraft> drafts_;
  std::map<std::string, std::size_t> named_;
};

}  // namespace

ReadTable apply_mapping(const Mapping& mapping, const Table& table, const Vocabulary& vocabulary,
                        Documents& documents) {
  ReadTable read;
  for (const Cell& heading : table.header) {
    read.reading.columns.push_back({heading.text, std::string(left_out), ""});
  }
  for (const Block& block : mapping) {
    BlockReader(table, block, vocabulary, documents).read(mapping.size() == 1, read);
  }
  if (mapping.size() > 1) read.reading.shape += fmt::format(", in {} blocks", mapping.size());
  if (read.items.empty() && !documents.diagnostics.has_errors()) {
    table.header[0].refuse("the columns that are read have no values; fill them in");
  }
  return read;
}

}  // namespace synth
