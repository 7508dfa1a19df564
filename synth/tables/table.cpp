#include "synth/tables/table.h"

#include <fmt/core.h>

#include <algorithm>
#include <ranges>
#include <utility>

#include "synth/tables/apply.h"
#include "synth/tables/cells/workbook.h"

namespace synth {
namespace {

Table table_in(const std::string& name, const std::string& bytes, TableKeys keys,
               const Vocabulary& vocabulary, Documents& documents) {
  const StatedHeadings stated = stated_headings(keys.columns);
  Diagnostics& diagnostics = documents.diagnostics;
  Sheet cells;
  if (is_workbook(bytes)) {
    cells = read_workbook(name, bytes, keys.sheet, documents);
  } else if (keys.sheet != nullptr) {
    keys.sheet->refuse("only a workbook has sheets, and this file is text; remove 'sheet'");
  } else {
    documents.sources.push_back(text_source(name, bytes, diagnostics));
    cells = cut_text(documents.sources.back(), vocabulary, stated, diagnostics);
  }
  return find_table(std::move(cells), {&documents.sources.back(), 0}, vocabulary, stated,
                    diagnostics);
}

/// True if each value under `key` is a quantity of the kind that the key takes.
bool is_readable(std::string_view key, const Node& value) {
  const bool is_blend = key == "parts" || key == "concentrations";
  const auto has_unit = [](const Entry& entry) { return !lacks_unit(entry.value->text); };
  const auto is_bare = [&](const Entry& entry) {
    return !has_unit(entry) && entry.value->text != "0";
  };
  if (key == "parts" && std::ranges::any_of(value.entries, has_unit) &&
      std::ranges::any_of(value.entries, is_bare)) {
    return false;
  }
  if (!value.is_text()) {
    return std::ranges::all_of(value.items,
                               [&](const Node* item) { return is_readable(key, *item); }) &&
           std::ranges::all_of(value.entries, [&](const Entry& entry) {
             return is_readable(is_blend ? key : entry.key->text, *entry.value);
           });
  }
  if (key == "name" || key == "tolerance" || key == "factor") return true;
  const std::optional<Quantity> read = quantity_in(value.text);
  const bool is_volume = read && read->unit.kind == kinds::volume;
  return read && (key == "parts" ? is_volume || read->form <= Quantity::Form::fraction
                                 : is_volume == (key == "volume"));
}

/// A map is tried in private, so that only one that reads the table is offered.
bool would_read(const std::string& bytes, TableKeys keys, const Vocabulary& vocabulary) {
  Documents trial;
  try {
    const Table table = table_in("", bytes, keys, vocabulary, trial);
    const ReadTable read =
        apply_mapping(stated_mapping(*keys.columns, table, vocabulary), table, vocabulary, trial);
    trial.diagnostics.stop_on_errors();
    return std::ranges::all_of(read.items, [](const Node* item) { return is_readable("", *item); });
  } catch (const Refusal&) {
    return false;
  } catch (const BadInput&) {
    return false;
  }
}

/// Drops the columns that have no cells, and tells of what was left out or taken unasked.
void note_reading(const Table& table, bool is_stated, netlist::TableReading& reading,
                  Diagnostics& diagnostics) {
  const auto is_data = [](const Row& row) {
    return first_filled(row) + 1 < row.size() && std::ranges::any_of(row, is_numeric);
  };
  if (std::ranges::any_of(table.titles, is_data)) {
    diagnostics.notice(
        "title",
        fmt::format("The table's header is on line {}, and the values above it were left out.",
                    diagnostic_at(table.header[0].place, "").line));
  }
  const bool has_wells = table.layout == Layout::plates;
  const std::string_view kind = has_wells                         ? "plate"
                                : table.layout == Layout::upright ? "column"
                                                                  : "row";
  const std::vector<netlist::TableReading::Column> all = std::exchange(reading.columns, {});
  for (std::size_t c = has_wells ? 1 : 0; c < all.size(); ++c) {
    if (std::ranges::none_of(table.rows,
                             [&](const Row& row) { return filled(row, c) != nullptr; })) {
      continue;
    }
    reading.columns.push_back(all[c]);
    const Heading& heading = table.headings[c];
    const bool is_guess = !has_wells && (heading.is_vague || heading.role == Role::unknown);
    if (is_stated || !(is_guess || all[c].role == left_out)) continue;
    const std::string subject = table.header[c].text.empty()
                                    ? fmt::format("{} {}", kind, c + 1)
                                    : fmt::format("{} {}", kind, table.shown(c));
    const std::string fate = all[c].role == left_out ? all[c].role
                             : all[c].role == heading.name
                                 ? "taken to be a fluid, though 'stocks' does not list it"
                                 : "taken to be the " + all[c].role;
    diagnostics.notice(all[c].role == left_out ? "column" : "guess",
                       fmt::format("The table's {} was {}.", subject, fate));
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
  const Vocabulary vocabulary(use);
  const Table table = table_in(name, bytes, keys, vocabulary, documents);
  const Proposal proposal = keys.columns != nullptr
                                ? Proposal{stated_mapping(*keys.columns, table, vocabulary)}
                                : propose_mapping(table, vocabulary);
  if (proposal.doubt) {
    const auto& [place, cause] = *proposal.doubt;
    const Node& map = columns_map(proposal.mapping, table, documents);
    if (would_read(bytes, {keys.sheet, &map}, vocabulary)) {
      throw Refusal(place, fmt::format("{}{} Check this map, and add it beside 'file': columns: {}",
                                       cause, cause.ends_with('?') ? "" : ".", map.text));
    }
    // What keeps the mapping from reading the table is told as well.
    documents.diagnostics.error(place, cause);
  }
  ReadTable read = apply_mapping(proposal.mapping, table, vocabulary, documents);
  if (proposal.doubt) throw Refusal::already_reported();
  note_reading(table, keys.columns != nullptr, read.reading, documents.diagnostics);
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
