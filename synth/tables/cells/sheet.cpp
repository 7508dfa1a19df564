#include "synth/tables/cells/sheet.h"

#include <algorithm>

#include "synth/limits.h"

namespace synth {

bool Cell::is_given() const {
  if (text.empty() || is_digit(text[0])) return !text.empty();
  return !is_one_of(lower(text), "- -- --- – — − / na n/a n.a. nan none null");
}

bool Cell::is_numeric() const {
  const std::size_t start = text.find_first_of("+-,.~<>[") == 0 ? 1 : 0;
  return is_digit(text[start]) || !fault.empty() || is_one_of(text.substr(0, 2), "¼ ½ ¾") ||
         is_one_of(text.substr(0, 3), "⅓ ⅔ ⅛");
}

bool Cell::is_label() const {
  const auto are_letters = [](char a, char b) { return is_letter(a) && is_letter(b); };
  return !is_numeric() ||
         (fault.empty() && std::ranges::adjacent_find(text, are_letters) != text.end() &&
          !quantity_in(text) && measure_of(text) != Measure::mass);
}

std::size_t first_filled(const Row& row) {
  return static_cast<std::size_t>(std::ranges::find_if(row, &Cell::is_filled) - row.begin());
}

void require_table_size(std::size_t rows, std::size_t cells, Place place) {
  // The items' own limit gives the exact message; this one leaves room for a title and a header.
  constexpr std::size_t spare_rows = 100;
  if (rows <= most_droplets + spare_rows && cells <= most_values) return;
  place.fatal("this table passes the limit of {} rows, or of {} values", most_droplets,
              most_values);
}

Measure measure_of_unit(std::string_view unit) {
  if (is_one_of(lower(unit), "part parts")) return Measure::volume;
  if (is_one_of(lower(plain_spelling(unit)),
                "kg g mg ug ng pg gram grams mol mmol umol nmol pmol")) {
    return Measure::mass;
  }
  const std::optional<Unit> read = unit_named(unit);
  if (!read || read->kind == kinds::molar_mass) return Measure::words;
  return read->kind == kinds::volume ? Measure::volume : Measure::concentration;
}

Measure measure_of(const std::string& text) {
  if (!Cell{text, {}}.is_numeric()) return Measure::words;
  if (lacks_unit(text)) return Measure::bare;
  const std::size_t end = leading(text, "0123456789.,;|[]~<>- ");
  if (const Unit* unit = common_unit(text.substr(end))) {
    return unit->kind == kinds::volume ? Measure::volume : Measure::concentration;
  }
  if (const std::optional<Quantity> read = quantity_in(text)) {
    if (read->form == Quantity::Form::measured) return measure_of_unit(read->unit.symbol);
    return read->form >= Quantity::Form::of_stock ? Measure::ratio : Measure::bare;
  }
  // A list, a range, or an amount with more words.
  if (end == text.size()) return Measure::bare;
  if (text[end] == ':') return Measure::ratio;
  return measure_of_unit(text.substr(end, text.find_first_of(" ,;|]", end) - end));
}

bool lacks_unit(std::string_view text) {
  const std::string plain = plain_spelling(text);
  return !plain.empty() && plain.find_first_not_of("0123456789.,' /eE+-x*^") == std::string::npos &&
         (is_digit(plain.back()) || plain.back() == '.');
}

bool is_zero(const std::string& text) {
  const std::optional<Quantity> read = quantity_in(text);
  return read && read->value == 0;
}

std::vector<std::string> listed_amounts(std::string_view text, DecimalMark mark) {
  if (text.find_first_of("[,;| ") == std::string_view::npos) return {};
  const bool in_brackets = text.starts_with('[') && text.ends_with(']');
  std::string all =
      replaced(replaced(in_brackets ? text.substr(1, text.size() - 2) : text, ", ", ";"), "|", ";");
  // A comma with no space after it parts doses only where it cannot be part of a number.
  if (all.find(';') == std::string::npos && all.find(',') != std::string::npos &&
      mark != DecimalMark::comma && (in_brackets || !quantity_in(all))) {
    all = replaced(all, ",", ";");
  }
  // Nor can a space, unless it stands between thousands.
  if (all.find_first_not_of("0123456789. ") == std::string::npos &&
      all.find(' ') != std::string::npos && !quantity_in(all)) {
    all = replaced(all, " ", ";");
  }
  if (!in_brackets && all.find(';') == std::string::npos) return {};
  const Words pieces = split(all, ';');
  std::vector<std::string> doses(pieces.begin(), pieces.end());
  for (const std::string& dose : doses) {
    if (!Cell{dose, {}}.is_numeric() && lower(dose) != "blank") return {};
  }
  // A unit at the very end holds for them all.
  const auto last = std::all_of(doses.begin(), doses.end() - 1, lacks_unit)
                        ? quantity_in(doses.back())
                        : std::nullopt;
  for (std::size_t d = 0; last && !last->unit.symbol.empty() && d + 1 < doses.size(); ++d) {
    doses[d] += " " + last->unit.symbol;
  }
  return doses;
}

std::string agreed_unit(const std::string& one, const std::string& other, const Cell& cell) {
  if (one.empty() || one == other) return other;
  if (other.empty()) return one;
  const std::optional<Unit> first = unit_named(one);
  const std::optional<Unit> second = unit_named(other);
  if (first && second) {
    if (first->kind == second->kind && first->size == second->size) return one;
    // A plain % agrees with any kind of percentage.
    if (first->kind == kinds::percent && second->is_percentage()) return other;
    if (second->kind == kinds::percent && first->is_percentage()) return one;
  }
  cell.refuse("{0} is said to be in {1} and in {2}; give its unit once", quote(one), quote(other));
}

Cell with_unit(Cell cell, const std::string& unit) {
  if (unit.empty() || is_one_of(lower(unit), "part parts")) return cell;
  const auto own = lacks_unit(cell.text) ? Quantity() : quantity_in(cell.text);
  if (!own || is_letter(cell.text[0]) || own->form >= Quantity::Form::of_stock) return cell;
  const std::string agreed = agreed_unit(unit, own->unit.symbol, cell);
  if (own->unit.symbol.empty()) cell.text += " " + unit;
  // A spreadsheet's percentage does not say of what, and its heading may.
  if (cell.text.ends_with('%') && agreed.starts_with('%')) cell.text += agreed.substr(1);
  return cell;
}

}  // namespace synth
