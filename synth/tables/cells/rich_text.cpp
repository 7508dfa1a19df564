#include "synth/tables/cells/rich_text.h"

#include <algorithm>
#include <charconv>
#include <utility>

#include "netlist/text/unicode.h"
#include "synth/tables/cells/archive.h"
#include "synth/text/words.h"

namespace synth {
namespace {

/// What the Symbol font shows for A to Z and for a to z. Each takes two bytes.
constexpr std::string_view greek_capitals = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
constexpr std::string_view greek_letters = "αβχδεφγηιϕκλµνοπθρστυϖωξψζ";
/// Windows may keep that font's characters from here on, in the area for private use.
constexpr char32_t private_symbols = 0xF000;

void add_symbol(char32_t code, Cell& cell) {
  const char plain = code < 0x80 ? static_cast<char>(code) : '\0';
  if (is_letter(plain)) {
    cell.text += (plain < 'a' ? greek_capitals : greek_letters)
                     .substr(2 * static_cast<std::size_t>((plain & 31) - 1), 2);
  } else if (plain != 0 && std::string_view("\"$'@\\^`~").find(plain) == std::string_view::npos) {
    cell.text += plain;
  } else if (code == 0xB0 || code == 0xB1 || code == 0xB4) {
    cell.text += code == 0xB0 ? "°" : code == 0xB1 ? "±" : "×";
  } else {
    cell.text += '?';
    cell.fault =
        "this cell has a sign in the Symbol font that cannot be read; type it in another font";
  }
}

/// Takes an escape off `text`, and adds its two bytes to `units`.
bool take_escape(std::string_view& text, std::string& units) {
  constexpr std::size_t size = std::string_view("_x000D_").size();
  unsigned unit = 0;
  if (text.size() < size || !text.starts_with("_x") || text[size - 1] != '_' ||
      std::from_chars(&text[2], &text[size - 1], unit, 16).ptr != &text[size - 1]) {
    return false;
  }
  units += {static_cast<char>(unit >> 8), static_cast<char>(unit)};
  text.remove_prefix(size);
  return true;
}

}  // namespace

Font font_of(pugi::xml_node properties) {
  const auto value = [&](std::string_view name) {
    return lower(attribute(child(properties, name), "val"));
  };
  return {
      value("rFont") == "symbol" || value("name") == "symbol",
      !child(properties, "strike").empty() && value("strike") != "0" && value("strike") != "false",
      value("vertAlign") == "superscript"};
}

std::string unescaped(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    std::string units;
    while (take_escape(text, units)) {
    }
    const std::size_t kept = units.empty() ? std::min(text.size(), text.find('_', 1)) : 0;
    plain += units.empty() ? std::string(text.substr(0, kept)) : to_utf8(units, "UTF-16BE");
    text.remove_prefix(kept);
  }
  return plain;
}

std::vector<Run> runs_in(pugi::xml_node string) {
  std::vector<Run> runs = {{unescaped(child(string, "t").child_value())}};
  for (const pugi::xml_node run : children(string, "r")) {
    runs.push_back({unescaped(child(run, "t").child_value())});
    if (const pugi::xml_node own = child(run, "rPr")) runs.back().font = font_of(own);
  }
  return runs;
}

Cell shown(const std::vector<Run>& runs, Font cell_font) {
  Cell cell;
  bool was_raised = true;  // what starts a cell is no exponent
  for (const Run& run : runs) {
    const Font font = run.font.value_or(cell_font);
    if (font.is_struck || run.text.empty()) continue;
    if (!std::exchange(was_raised, font.is_raised) && font.is_raised &&
        !trimmed(run.text).empty()) {
      cell.text += '^';
    }
    for (std::string_view rest = run.text; !rest.empty();) {
      const std::string_view from = rest;
      const char32_t code = netlist::take_character(rest);
      if (code >> 8 == private_symbols >> 8) {
        add_symbol(code - private_symbols, cell);
      } else if (font.is_symbol && code <= 0xFF) {
        add_symbol(code, cell);
      } else {
        cell.text += from.substr(0, from.size() - rest.size());
      }
    }
  }
  return cell;
}

}  // namespace synth
