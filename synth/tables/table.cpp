#include "synth/tables/table.h"

#include <ranges>
#include <utility>

#include "synth/tables/apply.h"

namespace synth {
namespace {

/// True if each value under `key` is a quantity of the kind that the key takes.
bool is_readable(std::string_view key, const Node& value) {
  std::set<bool> have_units;
  for (const Entry& entry : value.entries) {
    if (entry.value->text != "0") have_units.insert(!lacks_unit(entry.value->text));
    const bool is_fluid = key == "parts" || key == "concentrations";
    if (!is_readable(is_fluid ? key : entry.key->text, *entry.value)) return false;
  }
  if (key == "parts" && have_units.size() > 1) return false;
  const auto reads = [&](const Node* item) { return is_readable(key, *item); };
  if (!value.is_text()) return std::ranges::all_of(value.items, reads);
  if (key == "name" || key == "tolerance" || key == "factor") return true;
  const std::optional<Quantity> read = quantity_in(value.text);
  const bool is_volume = read && read->unit.kind == kinds::volume;
  return read && (key == "parts" ? is_volume || read->form <= Quantity::Form::fraction
                                 : is_volume == (key == "volume"));
}

/// A map is tried in private, so that only one that reads the table is offered.
bool would_read(const std::string& bytes, TableKeys keys, const TableUse& use) {
  Documents trial;
  try {
    const Table table("", bytes, keys, use, trial);
    const ReadTable read = apply_mapping(stated_mapping(*keys.columns, table), table);
    trial.diagnostics.stop_on_errors();
    return std::ranges::all_of(read.items, [](const Node* item) { return is_readable("", *item); });
  } catch (const Refusal&) {
    return false;
  } catch (const BadInput&) {
    return false;
  }
}

/// Drops the columns that have no cells, and tells of what was left out or taken unasked.
void note_reading(const Table& table, bool is_stated, netlist::TableReading& reading) {
  Diagnostics& diagnostics = table.documents.diagnostics;
  const auto is_data = [](const Row& row) {
    return !is_one_cell(row) && std::ranges::any_of(row, &Cell::is_numeric);
  };
  if (std::ranges::any_of(table.titles, is_data)) {
    diagnostics.notice("title",
                       "The table's header is on line {}, and the values above it were left out.",
                       diagnostic_at(table.columns[0].head.place).line);
  }
  const bool has_wells = table.layout == Layout::plates;
  const auto* kind = has_wells ? "plate" : table.layout == Layout::upright ? "column" : "row";
  const auto all = std::exchange(reading.columns, {});
  for (const Column& column : table.columns | std::views::drop(has_wells ? 1 : 0)) {
    if (column.cells.empty()) continue;
    const std::string& role = reading.columns.emplace_back(all[column.index]).role;
    const bool is_guess = !has_wells && (column.is_vague || column.role == Role::unknown);
    if (is_stated || !(is_guess || role == left_out)) continue;
    const std::string which =
        column.head.is_filled() ? column.shown() : std::to_string(column.index + 1);
    const std::string fate = role == left_out ? role
                             : role == column.name
                                 ? "taken to be a fluid, though 'stocks' does not list it"
                                 : "taken to be the " + role;
    diagnostics.notice(role == left_out ? "column" : "guess", "The table's {} {} was {}.", kind,
                       which, fate);
  }
}

/// As "low: concentration 0.5 mM, replicates 2".
std::string item_text(const Node& item) {
  std::string name;
  std::string text;
  const auto add = [&](const Entry& entry) {
    text += fmt::format("{}{} {}", text.empty() ? "" : ", ", entry.key->text, entry.value->text);
  };
  for (const Entry& entry : item.entries) {
    if (entry.value->text.empty()) {
      std::ranges::for_each(entry.value->entries, add);
    } else if (entry.key->text == "name") {
      name = entry.value->text + ": ";
    } else {
      add(entry);
    }
  }
  return name + text;
}

}  // namespace

ReadTable read_table(const std::string& name, const std::string& bytes, TableKeys keys,
                     const TableUse& use, Documents& documents) {
  // Enough to see that the table means what its author meant.
  constexpr std::size_t shown_items = 3;
  const Table table(name, bytes, keys, use, documents);
  const auto [mapping, doubt] = keys.columns != nullptr
                                    ? Proposal{stated_mapping(*keys.columns, table)}
                                    : propose_mapping(table);
  if (doubt) {
    const std::string cause = doubt->what();
    const Node& map = columns_map(mapping, table);
    if (would_read(bytes, {keys.sheet, &map}, use)) {
      throw Refusal(doubt->place(),
                    cause + (cause.ends_with('?') ? "" : ".") +
                        " Check this map, and add it beside 'file': columns: " + map.text);
    }
    // What keeps the mapping from reading the table is told as well.
    documents.diagnostics.error(doubt->place(), cause);
  }
  ReadTable read = apply_mapping(mapping, table);
  if (doubt) throw Refusal::already_reported();
  note_reading(table, keys.columns != nullptr, read.reading);
  const Source& source = documents.sources.back();
  read.reading.file = std::filesystem::path(source.name).filename().string() +
                      (source.sheet.empty() ? "" : ", sheet " + source.sheet);
  read.reading.items = read.items.size();
  for (const Node* item : read.items | std::views::take(shown_items)) {
    read.reading.first_items.push_back(item_text(*item));
  }
  return read;
}

}  // namespace synth
