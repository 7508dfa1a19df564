#include "synth/tables/apply.h"

namespace synth {
namespace {

/// What the rows have said of one item so far.
struct ItemDraft {
  std::string name;
  Recipe recipe;
  std::map<Role, const Node*> keys = {};
  std::map<std::string, const Node*> amounts = {};

  /// Rows that say the same of one item agree, but a volume that comes twice may be meant twice.
  void keep(const Node*& kept, const Node& value, std::string_view what,
            bool may_repeat = true) const {
    if (kept != nullptr && (!may_repeat || kept->text != value.text)) {
      const std::string subject = name.empty() ? "this row" : quote(name);
      value.refuse(subject + " has two values for " + quote(what) + "; keep one");
    }
    kept = &value;
  }

  /// A total that is headed as a volume is also the volume to make.
  void add_key(Role role, const Node& value, const Heading& heading) {
    if (role != Role::total) return keep(keys[role], value, word_of(role));
    keep(recipe.total, value, "total");
    if (heading.role != Role::volume || measure_of(value.text) != Measure::volume) return;
    keep(keys[Role::volume], value, "volume");
  }
};

/// A spreadsheet often ends with a row that sums up the others.
const Cell* summary_label(const Row& row) {
  const auto found = std::ranges::find_if(row, [](const Cell& cell) {
    const std::string word = lower(replaced(replaced(cell.text, ":", ""), " ", ""));
    return is_one_of(word, "total totals grandtotal sum mean average");
  });
  return found == row.end() ? nullptr : &*found;
}

/// The "24 uL" of "to 24 uL", or no text for "q.s."; nothing if the cell does not fill up.
std::optional<std::string> filled_up_to(const std::string& text) {
  const std::size_t number = std::min(text.find_first_of("0123456789"), text.size());
  const std::string lead = lower(text.substr(0, number));
  bool fills = false;
  for (const std::string_view word : split(trimmed(lead), ' ')) {
    if (is_one_of(word, "add adjust bring complete make top up a of final volume")) continue;
    fills = is_one_of(word, "to ad q.s. q.s qs qsp rest balance remainder fill base");
    if (!fills) break;
  }
  return fills ? std::optional(text.substr(number)) : std::nullopt;
}

class BlockReader {
 public:
  BlockReader(const Table& table, const Block& block) : table_(table), block_(block) {
    const bool are_amounts = amounts_.empty() || (is_recipe_ && amounts_.size() > 1);
    Block& owner = !reagents_.empty() && are_amounts ? amounts_ : is_recipe_ ? volumes_ : keys_;
    std::ranges::copy(with({Role::volume}), std::back_inserter(owner));
    require_sound();
    // "Drug2" goes with "Conc2", wherever that stands.
    const auto tag = [&](const Mapped& column) { return column->tag; };
    if (reagents_.size() > 1 && std::ranges::is_permutation(reagents_, amounts_, {}, tag, tag)) {
      for (Block* columns : {&reagents_, &amounts_}) std::ranges::stable_sort(*columns, {}, tag);
    }
    for (const Mapped& column : reagents_) {
      for (const Cell* label : column->cells) {
        const Heading& named = vocabulary_.read(label->text);
        labels_[named.fluid.empty() ? named.name : named.fluid].insert(named.words +
                                                                       named.strength);
      }
    }
  }

  void read(bool is_alone, ReadTable& read) {
    report_cut_numbers(table_, block_);
    for (std::size_t a = 0; is_recipe_ && a < amounts_.size(); ++a) start_recipe(amounts_[a]);
    bool sound = true;
    for (const Row& row : table_.rows) {
      // Blocks may differ in length, and a note may stand beside or under a table.
      if (is_empty(block_, row) && (!is_alone || is_recipe_ || is_one_cell(row))) continue;
      sound &= attempt([&] { is_recipe_ ? read_reagents(row) : read_item(row); });
    }
    for (const ItemDraft& draft : drafts_) {
      if (sound) attempt([&] { finish(draft, read.items); });
    }
    read.reading.shape = shape();
    for (const Mapped& one : block_) {
      read.reading.columns[one->index] = {one->head.text, one.word(), values_.unit_text(one)};
    }
  }

 private:
  [[nodiscard]] Block with(std::initializer_list<Role> roles) const {
    Block found = block_;
    std::erase_if(found, [&](auto& one) { return std::ranges::count(roles, one.role) == 0; });
    return found;
  }

  static bool is_empty(std::span<const Mapped> block, const Row& row) {
    return std::ranges::none_of(block, [&](auto& column) { return column->in(row).is_filled(); });
  }

  void require_sound() const {
    const Column& first = block_.empty() ? table_.columns[0] : *block_[0].column;
    if (!use_.of_blend && amounts_.empty() && use_.needs_concentration) {
      first.refuse("no column of this table is the concentration; add one");
    }
    if (use_.of_blend && fluids_.empty() && reagents_.empty()) {
      first.refuse(table_.layout == Layout::plates
                       ? "a blend has a plate for each stock; write the stock's name above this one"
                       : "no column is a fluid's; list the fluids under 'stocks', and head a "
                         "column with each");
    }
    if (amounts_.size() < reagents_.size()) {
      reagents_.back()->refuse("no column has the amounts of {}; add one");
    }
    if (!with({Role::from}).empty() && with({Role::factor, Role::to}).empty()) {
      with({Role::from})[0]->refuse("a series needs a column that is its 'factor'; add one");
    }
    const std::size_t wanted = use_.of_blend ? reagents_.size() : 1;
    const Block& extra = is_recipe_ ? volumes_ : amounts_;
    if (extra.size() <= wanted) return;
    extra[wanted]->refuse(
        "the column {} is an amount too many; leave it out, name its fluid, or end its value under "
        "'columns' with 'of block 2'");
  }

  [[nodiscard]] std::string shape() const {
    const std::size_t plates = table_.layout == Layout::plates ? table_.columns.size() - 1 : 0;
    if (plates > 0) return plates == 1 ? "a plate" : fmt::format("{} plates", plates);
    if (table_.layout == Layout::on_its_side) return "a column for each item";
    if (is_recipe_) return "a row for each reagent, and a column for each target";
    if (reagents_.size() > 1) return "a row for each target, with its reagents in pairs of columns";
    if (!with({Role::from}).empty()) return "a row for each series";
    if (!with({Role::reagent}).empty()) return "a row for each reagent of each target";
    return use_.of_inputs ? "a row for each input" : "a row for each target";
  }

  /// What stands in brackets only describes a reagent, unless it tells two apart.
  [[nodiscard]] Ingredient named_by(const Cell& label) const {
    const Heading& heading = vocabulary_.read(label.text);
    const std::string& fluid = heading.fluid.empty() ? heading.name : heading.fluid;
    const bool has_twin = labels_.contains(fluid) && labels_.at(fluid).size() > 1;
    return {&label, &heading, has_twin && lower(label.text) != lower(fluid) ? label.text : fluid};
  }

  void leave_out(const Cell& label) {
    label.place.notice("row", "The table's row {} was left out.", quote(label.text));
  }

  void add_keys(ItemDraft& draft, const Row& row) {
    for (const Mapped& key : keys_) {
      const Cell& cell = key->in(row);
      if (cell.is_given()) draft.add_key(key.role, values_.read(cell, row, key), *key.column);
    }
  }

  /// The value of `column`, which for a top dose is the row's whole series.
  const Node& amount_in(const Row& row, const Mapped& column, const std::string& unit = "") {
    if (column.role != Role::from) return values_.read(column->in(row), row, column, unit);
    Node& series = documents_.add(Node::Type::map, column->in(row).place);
    for (const Mapped& key : with({Role::from, Role::to, Role::count, Role::factor})) {
      if (!key->in(row).is_given()) continue;
      const Node& value = values_.read(key->in(row), row, key, unit);
      series.entries.push_back(entry(key.word(), value));
      series.text += (series.text.empty() ? "" : " ") + key.word() + " " + value.text;
    }
    // A row with only its top dose, as a control has, is that dose.
    if (series.entries.size() == 1) return *series.entries[0].value;
    Node& value = documents_.add(Node::Type::map, series.place, series.text);
    value.entries.push_back(entry("series", series));
    return value;
  }

  /// False if the row has no amount in `column`.
  bool add_ingredient(ItemDraft& draft, Ingredient one, const Row& row, const Mapped& column) {
    const Cell& cell = column->in(row);
    if (!cell.is_given()) return false;
    const std::optional<std::string> total = filled_up_to(cell.text);
    // "hepes (mM)" gives the unit of its row, but not of the volume that is taken.
    const bool has_unit = column.role != Role::fluid &&
                          (column.role != Role::volume || one.heading->measure == Measure::volume);
    one.fills = total.has_value();
    one.counts_parts = values_.counts_parts(column);
    if (!total) {
      one.amount = &amount_in(row, column, has_unit ? one.heading->unit : "");
      one.measure = one.amount->is_text() ? measure_of(one.amount->text) : Measure::concentration;
    } else if (!total->empty()) {
      const Cell whole{*total, cell.place};
      one.amount = lacks_unit(*total) ? &values_.read(whole, row, column) : &values_.plain(whole);
    }
    const Node*& kept = draft.amounts[one.fluid];
    if (kept == nullptr) draft.recipe.ingredients.push_back(one);
    const bool may_repeat = !one.counts_parts && !names_.empty() && one.measure != Measure::volume;
    if (one.amount != nullptr) draft.keep(kept, *one.amount, one.fluid, may_repeat);
    return true;
  }

  /// A row such as "Total" or "Final volume (uL)" among reagents.
  void add_total(ItemDraft& draft, const Heading& label, const Row& row, const Mapped& column) {
    const Cell& sum = column->in(row);
    if (!sum.is_numeric()) return;
    const bool has_own = !label.unit.empty() && column->measure != label.measure;
    const Node& value = has_own || !lacks_unit(sum.text) ? values_.plain(with_unit(sum, label.unit))
                                                         : values_.read(sum, row, column);
    const bool is_sum = label.role != Role::volume || label.fit != Fit::plain || !has_own;
    draft.add_key(is_sum ? Role::total : Role::volume, value, label);
  }

  /// A row that names a reagent gives it, unless its label is a key of the target, such as "Total".
  /// False if it has no amount.
  bool add_reagent(ItemDraft& draft, const Cell& label, const Row& row, const Mapped& column) {
    const Heading& heading = vocabulary_.read(values_.plain(label).text);
    const Role role = heading.role;
    const Cell& cell = column->in(row);
    const Mapped& volumes = volumes_.empty() ? column : volumes_[0];
    if (role == Role::total || (role == Role::amount && heading.fit == Fit::final) ||
        (role == Role::volume && !heading.is_vague)) {
      add_total(draft, heading, row, volumes);
    } else if (role >= Role::tolerance && role <= Role::replicates) {
      if (cell.is_given()) {
        draft.add_key(role, values_.plain(with_unit(cell, heading.unit)), heading);
      }
    } else if (heading.fluid.empty() && is_one_of(heading.words, "ph notes note")) {
      leave_out(label);
    } else if (heading.fluid.empty() && !heading.has("rna dna protein") &&
               heading.has("total subtotal sum dead excess overage aliquot")) {
      label.refuse("the row {0} seems to be no reagent; remove it, or list it under 'stocks'");
    } else {
      // Where a row has a concentration and a volume, the volume only counts towards the whole.
      Ingredient one = named_by(label);
      const bool has_volume = !volumes_.empty() && volumes->in(row).is_given();
      const bool is_volume = has_volume && (!cell.is_numeric() || heading.is_filler);
      if (has_volume && !is_volume) one.volume = &amount_in(row, volumes);
      return add_ingredient(draft, std::move(one), row, is_volume ? volumes : column);
    }
    return true;
  }

  void start_recipe(const Mapped& column) {
    const Cell& head = column->head;
    if (!head.is_filled()) head.refuse("this column has values and no heading; name its target");
    std::string name = column->unit.empty() || column->name.empty() ? head.text : column->name;
    if (column->has_twin) name += fmt::format(" {}", column->index + 1);
    drafts_.push_back({name, {head.place}});
    const Cell whole{(volumes_.empty() ? column : volumes_[0])->strength, head.place};
    if (measure_of(whole.text) == Measure::volume) {
      drafts_.back().recipe.nominal = &values_.plain(whole);
    }
  }

  void read_reagents(const Row& row) {
    const Cell* label =
        reagents_[0]->in(row).is_filled() ? &reagents_[0]->in(row) : summary_label(row);
    if (label == nullptr) row[first_filled(row)].refuse(lacks_reagent);
    // Dashes for several targets mean none, unless the row has a number elsewhere.
    bool is_given = amounts_.size() > 1 && amounts_[0]->in(row).is_filled() &&
                    std::ranges::none_of(row, &Cell::is_numeric);
    for (std::size_t a = 0; a < amounts_.size(); ++a) {
      is_given |= add_reagent(drafts_[a], *label, row, amounts_[a]);
      add_keys(drafts_[a], row);
    }
    if (is_given) return;
    Ingredient one = named_by(*label);
    // A sentence, or the heading of a section, names no reagent.
    constexpr std::ptrdiff_t most_gaps = 3;
    const bool is_remark = label->text.ends_with(':') || label->text.ends_with('.') ||
                           std::ranges::count(one.heading->name, ' ') > most_gaps;
    if (is_remark && one.heading->fluid.empty() && is_one_cell(row)) return leave_out(*label);
    if (!one.heading->is_filler) label->refuse(lacks_amount);
    one.fills = true;
    for (ItemDraft& draft : drafts_) draft.recipe.ingredients.push_back(one);
  }

  /// Among reagents, an empty name goes on from the row above.
  ItemDraft& draft_of(const Row& row) {
    std::string name;
    Place place = row[std::min(block_[0]->index, row.size() - 1)].place;
    for (std::size_t n = 0; n < names_.size(); ++n) {
      const Cell& own = names_[n]->in(row);
      if (own.is_filled() && name.empty()) place = own.place;
      if (own.is_filled() || reagents_.size() != 1) above_[n] = values_.plain(own).text;
      name += (name.empty() || above_[n].empty() ? "" : " ") + above_[n];
    }
    const bool is_apart = name.empty() || (!reagents_.empty() && reagents_[0].role == Role::solute);
    const std::size_t index =
        is_apart ? drafts_.size() : named_.try_emplace(name, drafts_.size()).first->second;
    if (index == drafts_.size()) drafts_.push_back({name, {place}});
    return drafts_[index];
  }

  /// True if `label` stands for buffer alone.
  [[nodiscard]] bool is_control(const Cell& label) const {
    const Heading& heading = vocabulary_.read(label.text);
    return heading.is_filler || is_one_of(heading.words, "blank untreated vehicle") ||
           (use_.of_blend ? is_one_of(heading.words, "control ctrl") : heading.words == "dmso");
  }

  void add_pair(ItemDraft& draft, const Row& row, std::size_t pair) {
    const Cell& label = reagents_[pair]->in(row);
    const Cell& amount = amounts_[pair]->in(row);
    if (!label.is_given()) {
      if (amount.is_given() && !is_zero(amount.text)) amount.refuse(lacks_reagent);
    } else if (!add_reagent(draft, label, row, amounts_[pair])) {
      if ((!amount.is_filled() || pair == 0) && !is_control(label)) label.refuse(lacks_amount);
    }
  }

  /// The dose of a row that gives none. As on a plate, an empty well is no target, and gives null.
  const Node* dose_of_well(const Row& row) {
    const auto well = std::ranges::find(table_.columns, Role::well, &Column::role);
    bool is_blank = false;
    bool has_content = false;
    for (const Column& column : table_.columns) {
      const Cell& cell = column.in(row);
      const bool is_open = column.role == Role::unknown && !column.has("BOOKKEEPING");
      if (!cell.is_given() || (column.role > Role::reagent && !is_open)) continue;
      is_blank |= column.role == Role::reagent && is_control(cell);
      has_content |= !is_control(cell) && (!is_open || cell.is_label());
    }
    if (well == table_.columns.end() || !well->in(row).is_filled() || (has_content && !is_blank)) {
      row[first_filled(row)].refuse(lacks_dose);
    }
    if (!is_blank) leave_out(well->in(row));
    return is_blank ? &values_.plain({"0", well->in(row).place}) : nullptr;
  }

  void read_item(const Row& row) {
    const bool is_last = &row == &table_.rows.back() && table_.rows.size() > 1;
    const Cell* summary = is_last ? summary_label(row) : nullptr;
    if (summary != nullptr && (reagents_.empty() || summary != &reagents_[0]->in(row))) {
      summary->refuse("the row {0} seems to sum up the others; remove it, or give it another name");
    }
    if (table_.layout == Layout::plates && is_empty(std::span(block_).subspan(1), row)) return;
    const Node* dose = nullptr;
    if (use_.of_blend) {
      // A name alone is a control only if it is a well's, or says so.
      const Cell& last = row.back();
      const bool is_word = is_one_cell(row) && !is_digit(last.text.back()) && !last.is_numeric();
      if (is_word && !vocabulary_.read(last.text).has("control ctrl blank")) {
        last.refuse(lacks_dose);
      }
    } else if (!amounts_.empty() && amounts_[0]->in(row).is_given()) {
      dose = &amount_in(row, amounts_[0]);
    } else if (use_.needs_concentration) {
      dose = dose_of_well(row);
      if (dose == nullptr) return;
    }
    ItemDraft& draft = draft_of(row);
    if (dose != nullptr) draft.add_key(Role::concentration, *dose, {});
    for (const Mapped& one : fluids_) {
      add_ingredient(draft, {&one->head, one.column, one.fluid}, row, one);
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
    const std::size_t doses = own != draft.keys.end() ? own->second->items.size() : 0;
    for (std::size_t d = 0; d < std::max<std::size_t>(doses, 1); ++d) {
      Node& item = documents_.add(Node::Type::map, draft.recipe.place);
      const Cell name{doses > 1 ? fmt::format("{}_{}", draft.name, d + 1) : draft.name, item.place};
      if (!draft.name.empty()) item.entries.push_back(entry("name", values_.plain(name)));
      if (use_.of_blend) item.entries.push_back(amounts_of(draft.recipe, table_));
      for (const auto& [role, value] : draft.keys) {
        item.entries.push_back(entry(word_of(role), value->is_list() ? *value->items[d] : *value));
      }
      items.push_back(&item);
    }
  }

  static constexpr auto lacks_reagent = "this row names no reagent; name one, or remove the row";
  static constexpr auto lacks_dose = "this row has no amount; give it one, or remove the row";
  static constexpr auto lacks_amount = "the reagent {0} has no amount; give it one, or remove it";

  const Table& table_;
  const Block& block_;
  const Vocabulary& vocabulary_ = table_.vocabulary;
  const TableUse& use_ = table_.use;
  Documents& documents_ = table_.documents;
  BlockValues values_{table_, block_};
  Block names_ = with({Role::name});
  Block reagents_ = with({Role::reagent, Role::solute});
  Block amounts_ = with({Role::concentration, Role::dilution, Role::from});
  Block fluids_ = with({Role::fluid});
  Block keys_ = with({Role::total, Role::tolerance, Role::droplets, Role::replicates});
  /// Each column of amounts is a target. One of `volumes_` gives what the only one leaves out.
  bool is_recipe_ =
      reagents_.size() == 1 && with({Role::solute, Role::name, Role::fluid, Role::from}).empty();
  Block volumes_;
  /// For each column of names, its last.
  std::vector<std::string> above_{names_.size()};
  /// For each fluid, the ways in which the reagents name it.
  std::map<std::string, std::set<std::string>> labels_;
  std::vector<ItemDraft> drafts_;
  std::map<std::string, std::size_t> named_;
};

}  // namespace

ReadTable apply_mapping(const Mapping& mapping, const Table& table) {
  ReadTable read;
  for (const Column& column : table.columns) {
    read.reading.columns.push_back({column.head.text, std::string(left_out), ""});
  }
  for (const Block& block : mapping) BlockReader(table, block).read(mapping.size() == 1, read);
  if (mapping.size() > 1) read.reading.shape += fmt::format(", in {} blocks", mapping.size());
  if (!read.items.empty() || table.documents.diagnostics.has_errors()) return read;
  table.columns[0].refuse("the columns that are read have no values; fill them in");
}

}  // namespace synth
