#include "synth/spec/header.h"

#include <algorithm>
#include <array>

#include "synth/yaml/fields.h"

namespace synth {
namespace {

using Role = Column::Role;

/// Each heading, and the key that it stands for.
constexpr auto headings =
    std::to_array<std::array<std::string_view, 2>>({{"name", "name"},
                                                    {"names", "name"},
                                                    {"sample", "name"},
                                                    {"sample_name", "name"},
                                                    {"concentration", "concentration"},
                                                    {"concentrations", "concentration"},
                                                    {"conc", "concentration"},
                                                    {"conc.", "concentration"},
                                                    {"unit", "unit"},
                                                    {"units", "unit"},
                                                    {"droplets", "droplets"},
                                                    {"droplet", "droplets"},
                                                    {"tolerance", "tolerance"},
                                                    {"volume", "volume"}});

/// Splits "Concentration (µM)", "Concentration [µM]" or "Concentration in µM".
void split_unit(Column& column) {
  const std::string text = replaced(replaced(column.name, "（", "("), "）", ")");
  std::size_t start = lower(text).find(" in ");
  if (text.ends_with(')') || text.ends_with(']')) {
    int open = 0;
    for (start = text.size(); start-- > 0;) {
      open += (text[start] == ')' || text[start] == ']' ? 1 : 0) -
              (text[start] == '(' || text[start] == '[' ? 1 : 0);
      if (open == 0) break;
    }
    if (open == 0) {
      column.unit = trimmed(std::string_view(text).substr(start + 1, text.size() - start - 2));
    }
  } else if (start != std::string::npos && text.find_first_of(",;\t") == std::string::npos) {
    column.unit = trimmed(std::string_view(text).substr(start + 4));
  }
  if (!column.unit.empty()) column.name = trimmed(std::string_view(text).substr(0, start));
}

bool recognise(Column& column, const BlendColumns* blend) {
  if (blend != nullptr) {
    auto fluid = std::ranges::find(blend->fluids, column.name);
    if (fluid == blend->fluids.end()) {
      fluid = std::ranges::find(blend->fluids, key_form(column.name), key_form);
    }
    if (fluid != blend->fluids.end()) {
      column.role = Role::fluid;
      column.name = *fluid;
      return true;
    }
  }
  const auto* const known =
      std::ranges::find(headings, key_form(column.name), [](const auto& pair) { return pair[0]; });
  if (known == headings.end()) return false;
  column.role = Role::key;
  column.name = (*known)[1];
  return true;
}

Column column_of(const Cell& heading, const BlendColumns* blend) {
  Column column{Role::unknown, heading.text.substr(0, 400), "", heading};
  if (!recognise(column, blend)) {
    split_unit(column);
    recognise(column, blend);
  }
  return column;
}

}  // namespace

Header find_header(const Source& source, const BlendColumns* blend) {
  constexpr std::size_t most_rows_above = 50;
  constexpr std::size_t most_columns = 1000;
  Header best;
  std::size_t best_score = 0;
  // A table of one column may have decimal commas, so the comma loses a tie.
  for (const char separator : {'\t', ';', '|', ','}) {
    RowReader rows(source, separator);
    for (std::size_t above = 0; above <= most_rows_above; ++above) {
      const Row row = rows.next();
      if (row.size() > most_columns) continue;
      Header header{separator, above, {}};
      for (const Cell& cell : row) header.columns.push_back(column_of(cell, blend));
      auto score = 2 * (row.size() - static_cast<std::size_t>(std::ranges::count(
                                         header.columns, Role::unknown, &Column::role)));
      // Parts may be of fluids that nothing else names.
      const bool all_words = std::ranges::all_of(
          row, [](const Cell& cell) { return !cell.text.empty() && !is_digit(cell.text[0]); });
      if (blend != nullptr && blend->in_parts && all_words && row.size() > 1) score += row.size();
      if (score <= best_score) continue;
      best_score = score;
      best = std::move(header);
    }
  }
  if (best_score == 0) {
    throw Refusal(
        {&source, 0},
        blend != nullptr
            ? "this table has no header; start it with a row of 'name' and each stock's name"
            : "this table has no header; start it with a row such as "
              "'name,concentration,unit,droplets'");
  }
  return best;
}

}  // namespace synth
