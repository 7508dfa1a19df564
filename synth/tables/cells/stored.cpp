#include "synth/tables/cells/stored.h"

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "netlist/text/unicode.h"

namespace synth {
namespace {

constexpr std::string_view date_fault =
    "the spreadsheet holds a date or a time here, as it does when 1/4 or 1:10 is typed; format the "
    "cell as text, and type it again";

/// Adds what the Symbol font shows for `code`.
void add_symbol(char32_t code, Cell& cell) {
  // For A to Z, and for a to z. Each takes two bytes.
  constexpr std::string_view capitals = "ΑΒΧΔΕΦΓΗΙϑΚΛΜΝΟΠΘΡΣΤΥςΩΞΨΖ";
  constexpr std::string_view letters = "αβχδεφγηιϕκλµνοπθρστυϖωξψζ";
  const char plain = code < 0x80 ? static_cast<char>(code) : '\0';
  if (is_letter(plain)) {
    cell.text += (plain < 'a' ? capitals : letters).substr(std::size_t{2} * ((code & 31) - 1), 2);
  } else if (plain != 0 && !is_any_of(plain, "\"$'@\\^`~")) {
    cell.text += plain;
  } else if (code == 0xB0 || code == 0xB1 || code == 0xB4) {
    cell.text += code == 0xB0 ? "°" : code == 0xB1 ? "±" : "×";
  } else {
    cell.text += '?';
    cell.fault = "this cell has an unknown sign of the Symbol font; type it in another font";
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

std::optional<double> stored_number(std::string_view text) {
  text = trimmed(text);
  double value = NAN;
  const char* const last = std::to_address(text.end());
  const bool is_whole = std::from_chars(std::to_address(text.begin()), last, value).ptr == last;
  return is_whole && std::isfinite(value) ? std::optional(value) : std::nullopt;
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

StoredCells::Font StoredCells::font_of(pugi::xml_node properties) {
  const auto value = [&](const char* name) { return properties.child(name).attribute("val"); };
  return {lower(value("rFont").value()) == "symbol" || lower(value("name").value()) == "symbol",
          value("strike").as_bool(!properties.child("strike").empty()),
          lower(value("vertAlign").value()) == "superscript"};
}

std::vector<StoredCells::Run> StoredCells::runs_in(pugi::xml_node string) {
  std::vector<Run> runs = {{unescaped(string.child_value("t"))}};
  for (const pugi::xml_node run : string.children("r")) {
    runs.push_back({unescaped(run.child_value("t"))});
    if (const pugi::xml_node own = run.child("rPr")) runs.back().font = font_of(own);
  }
  return runs;
}

StoredCells::StoredCells(pugi::xml_node book, pugi::xml_node styles, pugi::xml_node strings,
                         Diagnostics& diagnostics)
    : diagnostics_(diagnostics),
      awaits_calculation_(book.child("calcPr").attribute("fullCalcOnLoad").as_bool()) {
  for (const pugi::xml_node string : strings.children("si")) strings_.push_back(runs_in(string));
  for (const pugi::xml_node format : styles.child("numFmts").children("numFmt")) {
    formats_[format.attribute("numFmtId").as_uint()] =
        read_format(unescaped(format.attribute("formatCode").value()));
  }
  std::map<std::size_t, Font> fonts;
  for (const pugi::xml_node font : styles.child("fonts").children("font")) {
    fonts.emplace(fonts.size(), font_of(font));
  }
  for (const pugi::xml_node style : styles.child("cellXfs").children("xf")) {
    styles_.emplace_back(fonts[style.attribute("fontId").as_uint()],
                         style.attribute("numFmtId").as_uint());
  }
}

/// Struck runs are left out, and raised ones are an exponent, as in 10^5.
Cell StoredCells::joined(std::vector<Run> runs, const FormatSection& format, Font cell_font) {
  // Windows may keep the Symbol font's characters on this page of the area for private use.
  constexpr char32_t private_page = 0xF0;
  if (std::ranges::all_of(runs, [](const Run& run) { return run.text.empty(); })) return {};
  runs.insert(runs.begin(), {format.before});
  runs.push_back({format.after});
  Cell cell;
  bool was_raised = true;  // what starts a cell is no exponent
  for (const auto& [text, own] : runs) {
    const Font font = own.value_or(cell_font);
    bytes += text.size() + 1;
    if (text.empty()) continue;
    if (font.is_struck) {
      diagnostics_.notice("struck", "The struck text {} was left out.", quote(text));
      continue;
    }
    const bool rises = !std::exchange(was_raised, font.is_raised) && font.is_raised;
    if (rises && !trimmed(text).empty()) cell.text += '^';
    for (std::string_view rest = text; !rest.empty();) {
      const std::string_view from = rest;
      const char32_t code = netlist::take_character(rest);
      if (code >> 8 == private_page || (font.is_symbol && code <= 0xFF)) {
        add_symbol(code & 0xFF, cell);
      } else {
        cell.text += from.substr(0, from.size() - rest.size());
      }
    }
  }
  if (format.is_obscure) {
    cell.fault = "this cell's format shows another value than it holds; give it a plain format";
  }
  return cell;
}

Cell StoredCells::shown(pugi::xml_node cell) {
  const std::string_view type = cell.attribute("t").value();
  const std::string value = cell.child_value("v");
  const pugi::xml_node formula = cell.child("f");
  const std::size_t style = cell.attribute("s").as_uint();
  const auto [font, id] =
      style < styles_.size() ? styles_[style] : std::pair(Font(), std::size_t{0});
  const NumberFormat& format = formats_.try_emplace(id, built_in_format(id)).first->second;
  // Libraries that write formulas save no result or a zero, and ask for a calculation on opening.
  const bool has_result = !value.empty() || !cell.child("is").empty() ||
                          (type == "str" && !cell.child("v").empty() && !awaits_calculation_);
  if (!formula.empty() && (!has_result || (value == "0" && awaits_calculation_))) {
    constexpr std::string_view fault =
        "this formula has no saved result; open the workbook, recalculate it (Ctrl+Alt+F9 in "
        "Excel, Ctrl+Shift+F9 in LibreOffice), and save it";
    return {std::string("=") + formula.child_value(), {}, fault};
  }
  if (type == "inlineStr") return joined(runs_in(cell.child("is")), section_for_text(format), font);
  if (value.empty()) return {};
  if (type == "str") return joined({{unescaped(value)}}, section_for_text(format), font);
  if (type == "b") return {cell.child("v").text().as_bool() ? "TRUE" : "FALSE", {}};
  if (type == "d") return {value, {}, date_fault};
  if (type == "e") return {value, {}, "this cell holds an error; mend its formula"};
  const std::optional<double> number = stored_number(value);
  const std::size_t string = type == "s" ? cell.child("v").text().as_uint() : SIZE_MAX;
  if (!number || (type == "s" && string >= strings_.size())) {
    return {value, {}, "this cell is damaged; type it again"};
  }
  if (type == "s") return joined(strings_[string], section_for_text(format), font);
  const FormatSection section = section_for_number(format, *number);
  if (section.is_date && !font.is_struck) return {"(date)", {}, date_fault};
  // A spreadsheet keeps 15 digits of what is typed, however few it shows.
  const std::string digits = section.is_percentage ? fmt::format("{:.15g}%", *number * 100)
                                                   : fmt::format("{:.15g}", *number);
  Cell read = joined({{digits, Font{.is_struck = font.is_struck}}}, section, font);
  read.is_stored_number = true;
  read.is_computed_zero = *number == 0 && !formula.empty();
  return read;
}

}  // namespace synth
