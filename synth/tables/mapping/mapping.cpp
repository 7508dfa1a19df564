#include "synth/tables/mapping/mapping.h"

#include <utility>

#include "synth/yaml/fields.h"

namespace synth {
namespace {

/// In the order of `Role`.
const Words role_words = {"name",       "reagent", "solute", "unit",      "concentration",
                          "dilution",   "volume",  "total",  "tolerance", "droplets",
                          "replicates", "from",    "to",     "count",     "factor"};

constexpr std::string_view block_mark = " of block ";

/// `text` as a key or a value within braces.
std::string yaml_text(const std::string& text) {
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) || is_any_of(c, " ()_/.");
  };
  const bool needs_quotes = lower(text) == "null" || !std::ranges::all_of(text, is_plain);
  return needs_quotes ? "'" + replaced(text, "'", "''") + "'" : text;
}

/// From text such as "concentration in nM".
Mapped stated_column(std::string word, const Node& node, const Column& column, const Table& table) {
  const TableUse& use = table.use;
  Mapped mapped{&column, Role::fluid};
  const std::size_t in = use.lists(word) ? std::string::npos : word.rfind(" in ");
  if (in != std::string::npos && measure_of_unit(word.substr(in + 4)) != Measure::words) {
    mapped.unit = word.substr(in + 4);
    word.resize(in);
  }
  Words known = role_words;
  const auto role = std::ranges::find(known, lower(word));
  if (role != known.end() && !(use.of_blend && use.lists(word) && word != "name")) {
    mapped.role = static_cast<Role>(role - known.begin());
    if (use.of_blend || !is_one_of(*role, "reagent solute")) return mapped;
    node.refuse("only the table of a blend has a {}; leave this column out", *role);
  }
  const std::string& listed = table.vocabulary.read(word).fluid;
  mapped.fluid = listed.empty() ? word : listed;
  const bool is_slip =
      listed.empty() && !column.head.text.starts_with(word) && nearest(word, known);
  if (use.of_blend && !is_slip) return mapped;
  if (use.of_blend) known.insert(known.end(), use.fluids.begin(), use.fluids.end());
  node.refuse("a column cannot hold {}; {}", quote(word), suggestion(word, known));
}

/// True if the heading `units` names `owner`, as "Volume unit" and "drug1.units" may.
bool names_owner(const Heading& units, const Heading& owner, const Vocabulary& vocabulary) {
  if (units.role != Role::unit || units.words.empty()) return false;
  const Heading& named = vocabulary.read(units.words);
  if (units.words == owner.words || (!named.fluid.empty() && named.fluid == owner.fluid)) {
    return true;
  }
  if (!units.tag.empty() && units.tag != owner.tag) return false;
  // The units of "drug1" are those of its dose.
  const bool is_of_dose =
      named.role == Role::reagent || named.role == Role::concentration || units.words == units.tag;
  if (is_of_dose && !named.is_vague) {
    return owner.role != Role::fluid && (is_dose(owner.role) || owner.role == Role::amount);
  }
  return named.role == owner.role && (named.role == Role::volume || named.role >= Role::stock);
}

}  // namespace

std::string_view word_of(Role role) { return role_words.at(static_cast<std::size_t>(role)); }

std::string Mapped::word() const {
  return role == Role::fluid ? fluid : std::string(word_of(role));
}

Mapping stated_mapping(const Node& columns, const Table& table) {
  std::map<std::string, const Entry*> entries;
  for (const Entry& entry : columns.entries) entries.emplace(composed(entry.key->text), &entry);
  std::map<std::string, const Entry*> unmet = entries;
  std::map<std::string, Block> blocks;
  Words written;
  const bool has_wells = table.layout == Layout::plates;
  for (const Column& column : std::span(table.columns).subspan(has_wells ? 1 : 0)) {
    if (column.head.is_filled()) written.push_back(column.head.text);
    auto entry = entries.find(composed(column.head.text));
    if (entry == entries.end()) entry = entries.find(column.numbered());
    if (entry == entries.end()) continue;
    unmet.erase(entry->first);
    const std::string& value = text_of(*entry->second->value, "columns");
    const std::size_t mark = value.rfind(block_mark);
    Block& block = blocks[mark == std::string::npos ? "1" : value.substr(mark + block_mark.size())];
    if (has_wells && block.empty()) block.push_back({table.columns.data(), Role::name});
    block.push_back(stated_column(value.substr(0, mark), *entry->second->value, column, table));
  }
  for (const auto& [key, entry] : unmet) {
    entry->key->refuse("the table has no column " + quote(key) + "; " + suggestion(key, written));
  }
  Mapping mapping;
  for (auto& [number, block] : blocks) mapping.push_back(std::move(block));
  std::ranges::sort(mapping, {}, [](const Block& block) { return block.back().column; });
  return mapping;
}

const Node& columns_map(const Mapping& mapping, const Table& table) {
  Documents& documents = table.documents;
  Node& map = documents.add(Node::Type::map, table.columns[0].head.place);
  for (std::size_t b = 0; b < mapping.size(); ++b) {
    for (const Mapped& mapped : mapping[b]) {
      if (table.layout == Layout::plates && mapped->index == 0) continue;
      const bool is_told = mapped->head.is_filled() && !mapped->has_twin;
      const std::string key = is_told ? mapped->head.text : mapped->numbered();
      std::string value = mapped.word() + (mapped.unit.empty() ? "" : " in " + mapped.unit);
      if (b > 0) value += fmt::format("{}{}", block_mark, b + 1);
      map.text += (map.text.empty() ? "" : ", ") + yaml_text(key) + ": " + yaml_text(value);
      map.entries.push_back({&documents.add(Node::Type::text, map.place, key),
                             &documents.add(Node::Type::text, map.place, value)});
    }
  }
  map.text = "{" + map.text + "}";
  return map;
}

Measure measure_of_units(const Column& units) {
  const auto first = std::ranges::find_if(units.cells, &Cell::is_given);
  return first == units.cells.end() ? Measure::words : measure_of_unit((*first)->text);
}

const Column* units_of(const Mapped& owner, const Block& block, const Table& table) {
  const Role role = owner.role;
  const bool is_volume = role == Role::volume || role == Role::total;
  const bool is_open = role == Role::amount || role == Role::unknown;
  if (!is_dose(role) && !is_volume && !is_open && role != Role::tolerance) return nullptr;
  const Column* found = nullptr;
  for (Mapped before; const Mapped& units : block) {
    const Mapped left = std::exchange(before, {units.column, units.role});
    if (units.role != Role::unit) continue;
    const auto is_named = [&](const Mapped& one) {
      return one.role > Role::unit && names_owner(*units.column, *one.column, table.vocabulary);
    };
    if (is_named(owner)) return units.column;
    if ((found != nullptr && found > owner.column) || std::ranges::any_of(block, is_named)) {
      continue;
    }
    const Measure measure = measure_of_units(*units.column);
    // Units right after a volume, a stock or a time are its own, if it can have them.
    const bool is_private = left.role == Role::volume ? measure == Measure::volume
                            : left.role == Role::bookkeeping
                                ? measure == Measure::words
                                : left.role == Role::tolerance || left.role >= Role::stock;
    const bool fits = measure == Measure::volume
                          ? is_volume || (table.use.of_blend && owner->role != Role::concentration)
                          : role != Role::tolerance && owner->role != Role::volume;
    if (is_private ? left.column == owner.column : fits) found = units.column;
  }
  return found;
}

}  // namespace synth
