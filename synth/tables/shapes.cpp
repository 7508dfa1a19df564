#include "synth/tables/shapes.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "synth/quantity/units.h"
#include "synth/tables/cell_units.h"
#include "synth/tables/column.h"
#include "synth/tables/pivot.h"
#include "synth/tables/plate.h"
#include "synth/tables/reagents.h"

namespace synth {
namespace {

/// True if a plate's caption says that its numbers are something else than concentrations.
bool is_of_other_numbers(const std::string& caption, const Vocabulary& vocabulary,
                         const TableUse& use) {
  // A longer caption is a sentence, which may speak of anything.
  constexpr std::size_t max_caption_words = 4;
  const Heading heading = vocabulary.read(caption);
  const std::string all = words_of(heading.name);
  const Words words = split(all, ' ');
  if (has_word(caption, "log log2 log10 ln lg")) {
    return !has_word(caption, "half spaced scale series steps dilution dilutions");
  }
  if (const auto unit = unit_named(heading.unit);
      is_volume_or_parts(heading.unit) || (unit && !is_concentration(*unit))) {
    return heading.role != Role::concentration;
  }
  const std::string first = caption.substr(0, caption.find(' '));
  if (heading.unit.empty() && (is_volume_or_parts(first) || has_word(first, "volume volumes"))) {
    return true;
  }
  const bool is_title =
      words.size() > max_caption_words || has_word(caption, "assay plate layout map") ||
      std::ranges::any_of(words,
                          [](std::string_view word) { return !word.empty() && is_digit(word[0]); });
  if (is_title) return false;
  if (heading.role == Role::concentration) {
    return heading.fit == Fit::unrelated ||
           (heading.fit == Fit::starting && has_word(caption, "stock source") && !use.of_inputs);
  }
  return (heading.role >= Role::volume && heading.role <= Role::replicates) ||
         all == "fold dilution" ||
         (words.size() == 1 && has_word(all, "time temperature mass ph ct cq pic50")) ||
         has_word(caption,
                  "absorbance fluorescence luminescence rfu rlu signal readings response viability "
                  "yield factor factors count counts");
}

/// What the wells of `plate` hold. Its role is `bookkeeping` if it is left out.
Heading meaning_of(const Plate& plate, bool is_alone, const Vocabulary& vocabulary,
                   const TableUse& use) {
  const Cell& caption = plate.caption;
  Heading aside{Role::bookkeeping, Fit::plain, "", ""};
  if (vocabulary.stated() != nullptr) {
    for (const Cell& cell : {caption, plate.title.value_or(caption)}) {
      if (const Entry* entry = vocabulary.entry_for(cell.text)) {
        return vocabulary.as_stated(cell.text, *entry);
      }
    }
    return aside;
  }
  Heading heading = vocabulary.read(caption.text);
  const auto is_labelled = [](const Well& well) {
    return is_label(well.cell) && !stands_for_amount(well.cell);
  };
  if (!is_alone && heading.role != Role::fluid && std::ranges::all_of(plate.wells, is_labelled)) {
    return aside;
  }
  if (use.of_blend) {
    if (heading.role == Role::fluid ||
        (use.in_parts && !caption.text.empty() && is_label(caption))) {
      return heading;
    }
    caption.refuse(
        "a blend has a plate for each stock; write the stock's name in this one's corner, or above "
        "it");
  }
  for (const Cell& cell : {caption, plate.title.value_or(caption)}) {
    if (!is_of_other_numbers(cell.text, vocabulary, use)) continue;
    cell.refuse(
        fmt::format("this plate is headed {}, so its numbers do not seem to be concentrations; if "
                    "they are, add this beside 'file': columns: {{{}: concentration}}",
                    quote(cell.text), yaml_key(cell.text)));
  }
  return {Role::concentration, Fit::plain, "concentration", ""};
}

void unfold_plates(Table& table, const Vocabulary& vocabulary, const TableUse& use,
                   Diagnostics& diagnostics) {
  Pivot pivot(table.header[0].place, diagnostics);
  std::vector<Row> rows = std::move(table.rows);
  rows.insert(rows.begin(), table.header);
  if (!table.titles.empty()) rows.insert(rows.begin(), table.titles.back());
  const std::vector<Plate> plates = read_plates(rows, use);
  Row captions;
  for (const Plate& plate : plates) {
    captions.insert(captions.end(), {plate.caption, plate.title.value_or(plate.caption)});
  }
  static_cast<void>(vocabulary.read(captions));  // refuses a key of `columns` that is no caption
  table.reading.shape = plates.size() == 1 ? "a plate" : fmt::format("{} plates", plates.size());
  bool has_concentrations = false;
  for (const Plate& plate : plates) {
    const Cell& caption = plate.caption;
    const Heading heading = meaning_of(plate, plates.size() == 1, vocabulary, use);
    const bool is_used = heading.role != Role::bookkeeping;
    table.reading.columns.push_back(reading_of(caption, {heading, is_used}));
    if (heading.role == Role::concentration && std::exchange(has_concentrations, true)) {
      caption.refuse("a second plate starts here; give each a file or a sheet of its own");
    }
    // A blend's captions have the units of their own plates.
    std::erase_if(table.titles, [&](const Row& title) {
      return (use.of_blend || !is_used) && title.back().place.offset == caption.place.offset;
    });
    if (!is_used) {
      diagnostics.notice("column", fmt::format("The plate {} was left out.", quote(caption.text)));
      continue;
    }
    if (!use.of_blend &&
        (table.titles.empty() || table.titles.back().back().place.offset != caption.place.offset)) {
      table.titles.push_back({{"in " + caption.text, caption.place}});
    }
    for (const Well& well : plate.wells) {
      pivot.put({well.name, well.cell.place},
                {caption.text.empty() ? heading.name : caption.text, caption.place}, heading,
                well.cell);
    }
  }
  pivot.replace(table, "plate");
}

/// A row such as ",(uM),uL" gives the headings their units.
void join_row_of_units(Table& table) {
  if (table.rows.size() < 2) return;
  const Row& row = table.rows[0];
  std::vector<std::string> units(table.header.size());
  for (std::size_t c = 0; c < std::min(row.size(), units.size()); ++c) {
    std::string text = row[c].text;
    if (text.empty() || text == "-" || text == table.header[c].text ||
        lower(text).starts_with("unit")) {
      continue;
    }
    if (text.find_first_of("([") == 0) text = text.substr(1, text.size() - 2);
    // A name such as "X" in the first column is no unit.
    if (!unit_named(text) || (c == 0 && text.size() == 1)) return;
    units[c] = text;
  }
  if (std::ranges::all_of(units, &std::string::empty)) return;
  for (std::size_t c = 0; c < units.size(); ++c) table.header[c].unit = units[c];
  table.rows.erase(table.rows.begin());
}

void require_heading_for_each_cell(Table& table, Diagnostics& diagnostics) {
  std::erase_if(table.rows, [&](const Row& row) {
    // In a workbook no cell can have slipped into the next column.
    while (table.separator == 0 && table.header.size() < std::min(row.size(), max_table_columns)) {
      table.header.push_back({"", row[table.header.size()].place});
    }
    if (row.size() <= table.header.size()) return false;
    diagnostics.error(
        row[table.header.size()].place,
        "this row has more cells than the header; put a value with a comma in quotes, "
        "or give the column a heading");
    return true;
  });
  if (table.rows.empty()) throw Refusal::already_reported();
}

/// A kit's insert has a column for each tube, and a row for the concentration.
void turn_row_of_concentrations(Table& table, const Vocabulary& vocabulary,
                                Diagnostics& diagnostics) {
  constexpr std::size_t max_keys = 20;
  const auto is_concentration = [&](const Cell& cell) {
    return vocabulary.read(cell.text).role == Role::concentration;
  };
  if (table.is_stated || table.rows.size() > max_keys ||
      std::ranges::any_of(table.header, is_concentration) ||
      std::ranges::none_of(table.rows, [&](const Row& row) {
        return !is_numeric(row[0]) && is_concentration(row[0]);
      })) {
    return;
  }
  diagnostics.notice("shape", "The table was read with a column for each item.");
  Pivot pivot(table.header[0].place, diagnostics);
  for (std::size_t c = 1; c < table.header.size(); ++c) {
    for (const Row& row : table.rows) {
      if (filled(row, c) == nullptr) continue;
      if (table.header[c].text.empty()) {
        row[c].refuse("this column has values and no heading; name its item");
      }
      pivot.put(table.header[c], row[0], vocabulary.read(row[0].text), row[c]);
    }
  }
  table.reading.shape = "a column for each item";
  pivot.replace(table, "row");
}

}  // namespace

void reshape(Table& table, const Vocabulary& vocabulary, const TableUse& use,
             Diagnostics& diagnostics) {
  // A table that only looks like a plate has its columns stated one by one.
  const bool states_labels = vocabulary.entry_for(table.header.back().text) != nullptr;
  if (starts_plate(table.header, table.rows[0], use) && !states_labels) {
    unfold_plates(table, vocabulary, use, diagnostics);
    return;
  }
  require_heading_for_each_cell(table, diagnostics);
  join_row_of_units(table);
  table.headings = vocabulary.read(table.header);
  table.reading.shape = use.of_inputs ? "a row for each input" : "a row for each target";
  if (use.of_blend) {
    gather_reagents(table, vocabulary, use, diagnostics);
  } else if (use.needs_concentration) {
    turn_row_of_concentrations(table, vocabulary, diagnostics);
  }
}

}  // namespace synth
