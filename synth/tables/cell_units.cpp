#include "synth/tables/cell_units.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/text/words.h"

namespace synth {
namespace {

/// A longer title is cut, since each of its words is tried as a unit.
constexpr std::size_t max_title_bytes = 1000;
/// As in "ug per mL".
constexpr std::size_t max_unit_words = 3;

/// A plain % agrees with any kind of percentage.
bool agree(const Unit& one, const Unit& other) {
  if (one.kind == other.kind) return one.size == other.size;
  return one.is_percentage() && other.is_percentage() &&
         (one.kind == kinds::percent || other.kind == kinds::percent);
}

[[noreturn]] void refuse_two_units(const Cell& cell, const std::string& one,
                                   const std::string& other) {
  cell.refuse(fmt::format("{} is said to be in {} and in {}; give its unit once", quote(cell.text),
                          quote(one), quote(other)));
}

struct Mention {
  std::string unit;
  Place place;
  /// It is not the unit of a number before it, nor the stock's.
  bool is_stated = false;
};

/// Brackets are words of their own, unless they are part of a percentage as in "% (w/v)".
std::string spaced(const Row& title) {
  std::string text;
  for (const Cell& cell : title) text += cell.text.substr(0, max_title_bytes) + " ";
  text = replaced(replaced(text.substr(0, max_title_bytes), "(w/v)", " w/v"), "(v/v)", " v/v");
  std::string wide;
  for (std::size_t at = 0; at < text.size(); ++at) {
    const char c = text[at];
    const bool ends_sentence = c == '.' && (at + 1 == text.size() || text[at + 1] == ' ');
    if (c == '(' || c == '[') {
      wide += " ( ";
    } else {
      wide += ends_sentence || std::string_view(")],;:=_\t\"").find(c) != std::string_view::npos
                  ? ' '
                  : c;
    }
  }
  return wide;
}

/// The longest run of words from `start` that is a unit of concentration, and its length.
std::pair<std::string, std::size_t> unit_at(const Words& words, std::size_t start,
                                            bool is_announced) {
  std::pair<std::string, std::size_t> found;
  std::string text;
  for (std::size_t count = 1; count <= max_unit_words && start + count <= words.size(); ++count) {
    text.append(count > 1 ? " " : "").append(words[start + count - 1]);
    // Any words before "/mL" would count as things.
    if (count > 1 && text[0] != '%' && words[start + 1] != "per" && words[start + 1] != "/" &&
        !text.ends_with("-1") && !text.ends_with("¹")) {
      continue;
    }
    const std::optional<Unit> unit = unit_named(text);
    if (unit && is_concentration(*unit) && (is_announced || is_plain_concentration_unit(text))) {
      found = {text, count};
    }
  }
  return found;
}

void find_mentions(const Row& title, std::vector<Mention>& mentions) {
  const std::string text = spaced(title);
  Words words = split(text, ' ');
  std::erase(words, "");
  for (std::size_t w = 0; w < words.size(); ++w) {
    const auto before = [&](std::size_t back) { return w >= back ? lower(words[w - back]) : ""; };
    const bool is_announced = std::ranges::count(Words{"in", "(", "unit", "units"}, before(1)) > 0;
    const bool is_of_stock = before(1) == "stock" || before(2) == "stock" || before(3) == "stock";
    // The unit of "10mM" is a mention as well.
    const std::size_t digits =
        std::min(words[w].find_first_not_of("0123456789.-"), words[w].size());
    const bool has_number = digits > 0 || (!before(1).empty() && is_digit(before(1).back()));
    words[w].remove_prefix(digits < words[w].size() ? digits : 0);
    const auto [unit, count] = unit_at(words, w, is_announced && !has_number);
    if (count == 0) continue;
    mentions.push_back({unit, title[0].place, !has_number && !is_of_stock});
    w += count - 1;
  }
}

}  // namespace

bool lacks_unit(const std::string& text) {
  const std::string plain = plain_spelling(text);
  return !plain.empty() && plain.find_first_not_of("0123456789.,' /eE+-x*^") == std::string::npos &&
         (is_digit(plain.back()) || plain.back() == '.');
}

std::optional<Quantity> quantity_in(const std::string& text) {
  Diagnostics unheard;
  try {
    return read_quantity({Node::Type::text, DecimalMark::point, {}, text, {}, {}}, "value",
                         unheard);
  } catch (const Refusal&) {
    return std::nullopt;
  }
}

bool is_label(const Cell& cell) {
  const auto are_letters = [](char a, char b) { return is_letter(a) && is_letter(b); };
  return !is_numeric(cell) ||
         (cell.fault.empty() &&
          std::ranges::adjacent_find(cell.text, are_letters) != cell.text.end() &&
          !quantity_in(cell.text));
}

bool is_strength(const std::string& text) {
  const auto quantity = text.empty() || !is_digit(text[0]) ? std::nullopt : quantity_in(text);
  return quantity && quantity->form == Quantity::Form::measured && is_concentration(quantity->unit);
}

bool is_volume_or_parts(const std::string& unit) {
  const std::optional<Unit> read = unit_named(unit);
  return lower(unit) == "parts" || (read && read->kind == kinds::volume);
}

std::string filled_up_to(const std::string& text) {
  const std::string small = lower(text);
  std::string_view rest = small;
  for (const char* word : {"q.s. ", "qs ", "add ", "bring ", "fill ", "make ", "top ", "up "}) {
    eat(rest, word);
  }
  const bool fills = (eat(rest, "to ") || eat(rest, "ad ")) && !rest.empty() && is_digit(rest[0]);
  return fills ? text.substr(text.size() - rest.size()) : "";
}

bool stands_for_amount(const Cell& cell) {
  return is_numeric(cell) || cell.text.starts_with('=') || !filled_up_to(cell.text).empty() ||
         std::ranges::count(
             Words{"variable", "var", "varies", "q.s.", "qs", "rest", "balance", "tbd"},
             lower(cell.text)) > 0;
}

std::string agreed_unit(const std::string& one, const std::string& other, const Cell& cell) {
  if (one.empty() || one == other) return other;
  if (other.empty()) return one;
  const std::optional<Unit> first = unit_named(one);
  const std::optional<Unit> second = unit_named(other);
  if (!first || !second || !agree(*first, *second)) refuse_two_units(cell, one, other);
  return first->kind == kinds::percent ? other : one;
}

std::string with_unit(const Cell& cell, const std::string& unit) {
  if (unit.empty() || lower(unit) == "parts") return cell.text;
  if (lacks_unit(cell.text)) return cell.text + " " + unit;
  const std::optional<Quantity> own = quantity_in(cell.text);
  if (!own) return cell.text;
  if (own->form == Quantity::Form::decimal || own->form == Quantity::Form::fraction) {
    return is_letter(cell.text[0]) ? cell.text : cell.text + " " + unit;
  }
  const std::optional<Quantity> stated = quantity_in("1 " + unit);
  if (own->form != Quantity::Form::measured || !stated) return cell.text;
  // A spreadsheet's percentage does not say of what, and its heading may.
  if (own->unit.kind == kinds::percent && cell.text.ends_with('%') && unit.starts_with('%')) {
    return cell.text + unit.substr(1);
  }
  if (stated->form != Quantity::Form::measured || !agree(own->unit, stated->unit)) {
    refuse_two_units(cell, unit, own->unit.symbol);
  }
  return cell.text;
}

std::string unit_in_titles(const std::vector<Row>& titles, Diagnostics& diagnostics) {
  std::vector<Mention> mentions;
  for (const Row& title : titles) find_mentions(title, mentions);
  std::string unit;
  for (const Mention& mention : mentions) {
    if (!mention.is_stated) continue;
    if (!unit.empty() &&
        !agree(unit_named(unit).value_or(Unit()), unit_named(mention.unit).value_or(Unit()))) {
      throw Refusal(mention.place, fmt::format("the title has the units {} and {}; put the right "
                                               "one in each heading, as 'Concentration ({})'",
                                               quote(unit), quote(mention.unit), unit));
    }
    unit = mention.unit;
  }
  if (!unit.empty()) {
    diagnostics.notice(
        "title", fmt::format("The table's bare numbers were read in {}, as its title says.", unit));
  } else if (!mentions.empty()) {
    diagnostics.notice(
        "title",
        fmt::format(
            "The table's title mentions {}, which was not taken as the unit of its bare numbers.",
            mentions[0].unit));
  }
  return unit;
}

}  // namespace synth
