#include "synth/tables/mapping/mapping.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "synth/yaml/fields.h"

namespace synth {
namespace {

/// In the order of `Role`.
const Words role_words = {"name",       "reagent", "solute", "unit",      "concentration",
                          "dilution",   "volume",  "total",  "tolerance", "droplets",
                          "replicates", "from",    "to",     "count",     "factor"};

constexpr std::string_view block_mark = " of block ";

std::string numbered_column(std::size_t column) { return fmt::format("column {}", column + 1); }

/// `text` as a key or a value within braces.
std::string yaml_text(const std::string& text) {
  const auto is_plain = [](char c) {
    return is_letter(c) || is_digit(c) ||
           std::string_view(" ()_/.").find(c) != std::string_view::npos;
  };
  const bool needs_quotes = lower(text) == "null" || !std::ranges::all_of(text, is_plain);
  return needs_quotes ? "'" + replaced(text, "'", "''") + "'" : text;
}

/// From text such as "concentration in nM".
Mapped stated_column(std::string word, const Node& node, std::size_t c, const Table& table,
                     const Vocabulary& vocabulary) {
  const TableUse& use = vocabulary.use;
  const auto is_listed = [&] { return std::ranges::count(use.fluids, word) > 0; };
  Mapped mapped{c, Role::fluid};
  if (const std::size_t in = word.rfind(" in ");
      in != std::string::npos && !is_listed() &&
      measure_of_unit(word.substr(in + 4)) != Measure::words) {
    mapped.unit = word.substr(in + 4);
    word.resize(in);
  }
  Words known = role_words;
  if (const auto role = std::ranges::find(known, lower(word));
      role != known.end() && !(use.of_blend && is_listed() && word != "name")) {
    mapped.role = static_cast<Role>(role - known.begin());
    if (use.of_blend || (mapped.role != Role::reagent && mapped.role != Role::solute)) {
      return mapped;
    }
    node.refuse(fmt::format("only the table of a blend has a {}; leave this column out", *role));
  }
  const std::string& listed = vocabulary.read(word).fluid;
  mapped.fluid = listed.empty() ? word : listed;
  if (use.of_blend &&
      (!listed.empty() || table.header[c].text.starts_with(word) || !nearest(word, known))) {
    return mapped;
  }
  if (use.of_blend) known.insert(known.end(), use.fluids.begin(), use.fluids.end());
  node.refuse(fmt::format("a column cannot hold {}; {}", quote(word), suggestion(word, known)));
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

StatedHeadings stated_headings(const Node* columns) {
  StatedHeadings headings;
  if (columns == nullptr) return headings;
  if (columns->entries.empty()) {
    columns->refuse(
        "'columns' must be a map of 'heading: what it holds', as {Dose: concentration}");
  }
  for (const Entry& entry : columns->entries) {
    if (!headings.insert(composed(entry.key->text)).second && !entry.inherited) {
      entry.key->refuse(quote(entry.key->text) + " is given twice; keep one");
    }
  }
  return headings;
}

Mapping stated_mapping(const Node& columns, const Table& table, const Vocabulary& vocabulary) {
  std::map<std::string, const Entry*> entries;
  for (const Entry& entry : columns.entries) entries.emplace(composed(entry.key->text), &entry);
  std::map<std::string, const Entry*> unmet = entries;
  std::map<std::string, Block> blocks;
  Words written;
  const bool has_wells = table.layout == Layout::plates;
  for (std::size_t c = has_wells ? 1 : 0; c < table.header.size(); ++c) {
    if (!table.header[c].text.empty()) written.push_back(table.header[c].text);
    auto entry = entries.find(composed(table.header[c].text));
    if (entry == entries.end()) entry = entries.find(numbered_column(c));
    if (entry == entries.end()) continue;
    unmet.erase(entry->first);
    const std::string& value = text_of(*entry->second->value, "columns");
    const std::size_t mark = value.rfind(block_mark);
    Block& block = blocks[mark == std::string::npos ? "1" : value.substr(mark + block_mark.size())];
    if (has_wells && block.empty()) block.push_back({0, Role::name});
    block.push_back(
        stated_column(value.substr(0, mark), *entry->second->value, c, table, vocabulary));
  }
  for (const auto& [key, entry] : unmet) {
    entry->key->refuse(
        fmt::format("the table has no column {}; {}", quote(key), suggestion(key, written)));
  }
  Mapping mapping;
  for (auto& [number, block] : blocks) mapping.push_back(std::move(block));
  std::ranges::sort(mapping, {}, [](const Block& block) { return block.back().column; });
  return mapping;
}

const Node& columns_map(const Mapping& mapping, const Table& table, Documents& documents) {
  Node& map = documents.add(Node::Type::map, table.header[0].place);
  for (std::size_t b = 0; b < mapping.size(); ++b) {
    for (const Mapped& mapped : mapping[b]) {
      if (table.layout == Layout::plates && mapped.column == 0) continue;
      std::string key = table.header[mapped.column].text;
      if (key.empty() || std::ranges::count(table.header, key, &Cell::text) > 1) {
        key = numbered_column(mapped.column);
      }
      std::string value = mapped.word() + (mapped.unit.empty() ? "" : " in " + mapped.unit);
      if (b > 0) value += fmt::format("{}{}", block_mark, b + 1);
      map.text +=
          fmt::format("{}{}: {}", map.text.empty() ? "" : ", ", yaml_text(key), yaml_text(value));
      map.entries.push_back({&documents.add(Node::Type::text, map.place, key),
                             &documents.add(Node::Type::text, map.place, value)});
    }
  }
  map.text = "{" + map.text + "}";
  return map;
}

bool is_dose(Role role) {
  return role == Role::concentration || role == Role::fluid || role == Role::from ||
         role == Role::to;
}

Measure measure_of_units(const Table& table, std::size_t column) {
  for (const Row& row : table.rows) {
    const Cell* cell = filled(row, column);
    if (cell != nullptr && !is_none(cell->text)) return measure_of_unit(cell->text);
  }
  return Measure::words;
}

std::optional<std::size_t> units_of(const Mapped& owner, const Block& block, const Table& table,
                                    const Vocabulary& vocabulary) {
  const auto is_shared = [](Role role) {
    return is_dose(role) || role == Role::amount || role == Role::unknown;
  };
  const bool is_volume = owner.role == Role::volume || owner.role == Role::total;
  if (!is_shared(owner.role) && !is_volume && owner.role != Role::tolerance) return std::nullopt;
  std::optional<std::size_t> found;
  for (const Mapped* before = nullptr; const Mapped& units : block) {
    const Mapped* left = std::exchange(before, &units);
    if (units.role != Role::unit) continue;
    const auto is_named = [&](const Mapped& one) {
      return one.role > Role::unit &&
             names_owner(table.headings[units.column], table.headings[one.column], vocabulary);
    };
    if (is_named(owner)) return units.column;
    if (found > owner.column || std::ranges::any_of(block, is_named)) continue;
    const Measure measure = measure_of_units(table, units.column);
    // Units right after a volume, a stock or a time are its own, if it can have them.
    const bool is_private =
        left != nullptr && (left->role == Role::volume ? measure == Measure::volume
                            : left->role == Role::bookkeeping
                                ? measure == Measure::words
                                : left->role == Role::tolerance || left->role >= Role::stock);
    const Role headed = table.headings[owner.column].role;
    const bool fits = measure == Measure::volume
                          ? is_volume || (vocabulary.use.of_blend && headed != Role::concentration)
                          : owner.role != Role::tolerance && headed != Role::volume;
    if (is_private ? left->column == owner.column : fits) found = units.column;
  }
  return found;
}

}  // namespace synth
