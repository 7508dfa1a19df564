// Tables in the shape of a plate: numbers along one side, letters along the other.
#include "synth/tables/mapping/header.h"

namespace synth {
namespace {

/// A program may save the label 1 as "1.0".
bool is_plate_number(std::string_view text) {
  if (text.ends_with(".0")) text.remove_suffix(2);
  return !text.empty() && text.size() <= 2 && std::ranges::all_of(text, is_digit);
}

/// Of a label, counted from 1.
int rank_of(const std::string& label) {
  if (is_plate_number(label)) return std::stoi(label);
  return (label.back() & 31) + (label.size() == 2 ? 26 : 0);
}

/// Where the labels start in a plate's header. Typed text may leave out the corner before them.
std::size_t first_label(const Row& header, std::size_t side) {
  const bool lacks_corner =
      side == 0 && header[0].text == "1" && header.size() > 1 && header[1].text == "2";
  return lacks_corner ? 0 : side + 1;
}

std::string well_name(const std::string& one, const std::string& other) {
  const bool letters_first = is_plate_letter(one);
  std::string name = letters_first ? one : other;
  for (char& c : name) c = static_cast<char>(c & ~0x20);
  return name + std::to_string(rank_of(letters_first ? other : one));
}

/// Each well of `row` that is not empty, by its name.
std::vector<std::pair<std::string, Cell>> wells_in(const Row& row, const Row& header,
                                                   std::size_t side) {
  std::vector<std::pair<std::string, Cell>> wells;
  const std::size_t start = first_label(header, side);
  const Cell& label = row[first_filled(row)];
  const bool fits = is_plate_number(header[start].text) ? is_plate_letter(label.text)
                                                        : is_plate_number(label.text);
  if (!fits || first_filled(row) != side) {
    label.refuse("{0} does not label a row of the plate; remove it, or move it above the plate");
  }
  for (std::size_t c = side + 1; c < row.size(); ++c) {
    const std::size_t above = start + c - side - 1;
    // Printed plates repeat the row's label at its end.
    if (!row[c].is_given() || (above >= header.size() && row[c].text == label.text)) continue;
    if (above >= header.size()) {
      row[c].refuse("this cell is outside the plate; label its column, or quote a value's comma");
    }
    wells.emplace_back(well_name(label.text, header[above].text), row[c]);
  }
  return wells;
}

}  // namespace

bool is_plate_letter(const std::string& text) {
  return (text.size() == 1 || (text.size() == 2 && text[0] == 'A' && text[1] <= 'F')) &&
         std::ranges::all_of(text, is_letter);
}

bool starts_plate(std::span<const Row> rows, const TableUse& use) {
  if (rows.size() < 2) return false;
  const Row& row = rows[0];
  const Row& next = rows[1];
  const std::size_t side = first_filled(next);
  const std::size_t start = first_label(row, side);
  // With one label, any row of a name and a number would start a plate.
  if (row.size() < start + 2 || first_filled(row) < side || row[start].text == "0") return false;
  // In a blend, letters along the top are fluids, and so are those down the side that it lists.
  const std::string& label = next[side].text;
  const bool upright =
      is_plate_letter(label) && std::ranges::count(use.fluids, lower(label), lower) == 0;
  if (!upright && (use.of_blend || !is_plate_number(label))) return false;
  // "A,1" over "B,2" is a table of names and values.
  if (start > 0 && (upright ? is_plate_letter(row[side].text) && row[side].text != "M"
                            : is_plate_number(row[side].text))) {
    return false;
  }
  for (std::size_t c = start; c < row.size(); ++c) {
    if (!(upright ? is_plate_number(row[c].text) : is_plate_letter(row[c].text))) return false;
    if (c > start && rank_of(row[c].text) != rank_of(row[c - 1].text) + 1) return false;
  }
  return true;
}

std::vector<Row> unfold_plates(std::span<const Row> rows, std::size_t first, const TableUse& use) {
  const auto is_caption = [&](std::size_t r) {
    return is_one_cell(rows[r]) && starts_plate(rows.subspan(r + 1), use);
  };
  std::vector<Row> table = {{{"Well", rows[first][0].place}}};
  std::map<std::string, std::size_t> row_of;
  std::size_t header = first;
  for (std::size_t r = first; r < rows.size(); ++r) {
    if (starts_plate(rows.subspan(r), use)) {
      header = r;
      const std::size_t side = first_filled(rows[r + 1]);
      const Cell corner{first_label(rows[r], side) > 0 ? rows[r][side].text : "",
                        rows[r][side].place};
      const bool is_mute = corner.text.empty() || is_one_of(lower(corner.text), "row rows well <>");
      table[0].push_back(is_mute && r > 0 && is_caption(r - 1) ? rows[r - 1].back() : corner);
    } else if (!is_caption(r)) {
      for (auto& [name, cell] : wells_in(rows[r], rows[header], first_filled(rows[header + 1]))) {
        const auto [well, is_new] = row_of.try_emplace(name, table.size());
        if (is_new) table.push_back({{name, cell.place}});
        require_table_size(table.size(), table.size() * table[0].size(), cell.place);
        Row& row = table[well->second];
        if (row.size() == table[0].size()) cell.refuse("this plate has {1} twice; keep one", name);
        row.resize(table[0].size(), {"", cell.place});
        row.back() = std::move(cell);
      }
    }
  }
  return table;
}

}  // namespace synth
