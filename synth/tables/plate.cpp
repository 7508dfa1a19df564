#include "synth/tables/plate.h"

#include <fmt/core.h>

#include <algorithm>

namespace synth {
namespace {

/// A plate of 1536 wells has the rows A to AF, and the columns 1 to 48.
bool is_letters(const std::string& text) {
  return (text.size() == 1 || (text.size() == 2 && text[0] == 'A' && text[1] <= 'F')) &&
         std::ranges::all_of(text, is_letter);
}

/// A program may save the label 1 as "1.0".
bool is_number(std::string_view text) {
  if (text.ends_with(".0")) text.remove_suffix(2);
  return !text.empty() && text.size() <= 2 && std::ranges::all_of(text, is_digit);
}

/// Of a label, counted from 1.
int rank_of(const std::string& label) {
  if (is_number(label)) return std::stoi(label);
  return (label.back() & 31) + (label.size() == 2 ? 26 : 0);
}

std::size_t first_filled(const Row& row) {
  return static_cast<std::size_t>(
      std::ranges::find_if(row, [](const Cell& cell) { return !cell.text.empty(); }) - row.begin());
}

/// Where the labels start in a plate's header. Typed text may leave out the corner before them.
std::size_t first_label(const Row& header, std::size_t side) {
  const bool lacks_corner =
      side == 0 && header[0].text == "1" && header.size() > 1 && header[1].text == "2";
  return lacks_corner ? 0 : side + 1;
}

std::string well_name(const std::string& one, const std::string& other) {
  const bool letters_first = is_letters(one);
  std::string name = letters_first ? one : other;
  for (char& c : name) c = static_cast<char>(c & ~0x20);
  return name + std::to_string(rank_of(letters_first ? other : one));
}

void add_wells(const Row& header, std::size_t side, const Row& row, Plate& plate) {
  const std::size_t start = first_label(header, side);
  const Cell& label = row[first_filled(row)];
  const bool fits = is_number(header[start].text) ? is_letters(label.text) : is_number(label.text);
  if (!fits || first_filled(row) != side) {
    label.refuse(
        fmt::format("{} does not label a row of the plate; remove it, or move it above the plate",
                    quote(label.text)));
  }
  for (std::size_t c = side + 1; c < row.size(); ++c) {
    const std::size_t above = start + c - side - 1;
    // Printed plates repeat the row's label at its end.
    if (row[c].text.empty() || row[c].text == "-" ||
        (above >= header.size() && row[c].text == label.text)) {
      continue;
    }
    if (above >= header.size()) {
      row[c].refuse(
          "this cell is outside the plate; put a value with a comma in quotes, or label its "
          "column");
    }
    plate.wells.push_back({well_name(label.text, header[above].text), row[c]});
  }
}

}  // namespace

bool starts_plate(const Row& row, const Row& next, const TableUse& use) {
  if (next.empty()) return false;
  const std::size_t side = first_filled(next);
  const std::size_t start = first_label(row, side);
  // With one label, any row of a name and a number would start a plate.
  if (row.size() < start + 2 || first_filled(row) < side || row[start].text == "0") return false;
  // In a blend, letters along the top are fluids, and so are those down the side that it lists.
  const std::string& label = next[side].text;
  const bool upright =
      is_letters(label) && std::ranges::count(use.fluids, lower(label), lower) == 0;
  if (!upright && (use.of_blend || !is_number(label))) return false;
  // "A,1" over "B,2" is a table of names and values.
  if (start > 0 &&
      (upright ? is_letters(row[side].text) && row[side].text != "M" : is_number(row[side].text))) {
    return false;
  }
  for (std::size_t c = start; c < row.size(); ++c) {
    if (!(upright ? is_number(row[c].text) : is_letters(row[c].text))) return false;
    if (c > start && rank_of(row[c].text) != rank_of(row[c - 1].text) + 1) return false;
  }
  return true;
}

bool labels_plate_row(const Row& row) { return is_letters(row[first_filled(row)].text); }

std::vector<Plate> read_plates(const std::vector<Row>& rows, const TableUse& use) {
  const auto starts_at = [&](std::size_t r) {
    return r + 1 < rows.size() && starts_plate(rows[r], rows[r + 1], use);
  };
  std::vector<Plate> plates;
  const Row* header = nullptr;
  const Cell* caption = nullptr;
  std::size_t side = 0;
  for (std::size_t r = 0; r < rows.size(); ++r) {
    const Row& row = rows[r];
    if (starts_at(r)) {
      header = &row;
      side = first_filled(rows[r + 1]);
      const bool has_corner = first_label(row, side) > 0 && !row[side].text.empty();
      plates.push_back({has_corner || caption == nullptr ? row[side] : *caption,
                        has_corner && caption != nullptr ? std::optional(*caption) : std::nullopt,
                        {}});
      caption = nullptr;
    } else if (header == nullptr || (starts_at(r + 1) && first_filled(row) + 1 == row.size())) {
      caption = &row.back();
    } else {
      add_wells(*header, side, row, plates.back());
    }
  }
  return plates;
}

}  // namespace synth
