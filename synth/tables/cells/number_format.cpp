// A number format is understood wholly, or the cell is refused.
#include <utility>

#include "netlist/text/unicode.h"
#include "synth/tables/cells/stored.h"

namespace synth {
namespace {

constexpr auto npos = std::string_view::npos;

/// Takes what stands before `end` off `code`, and `end` too.
std::string_view take_until(std::string_view& code, char end) {
  const std::string_view taken = code.substr(0, code.find(end));
  code.remove_prefix(std::min(code.size(), taken.size() + 1));
  return taken;
}

std::string_view take_one(std::string_view& code) {
  const std::string_view all = code;
  if (!code.empty()) netlist::take_character(code);
  return all.substr(0, all.size() - code.size());
}

void show(std::string_view text, FormatSection& section) {
  (section.shows_number || section.shows_text ? section.after : section.before) += text;
}

/// A condition, a symbol with its locale, hours that run past 24, a colour, or a script of digits.
void read_bracket(std::string_view text, FormatSection& section) {
  const std::string word = lower(text.substr(0, text.find_first_of("0123456789 ")));
  if (const std::size_t signs = text.find_first_not_of("<>="); signs != 0 && signs != npos) {
    section.comparison = text.substr(0, signs);
    section.bound = stored_number(text.substr(signs));
    section.is_obscure |= !section.bound;
  } else if (eat(text, "$")) {
    show(text.substr(0, text.rfind('-')), section);
  } else if (word.find_first_not_of("hms") == npos) {
    section.is_date = true;
  } else {
    section.is_obscure |=
        !is_one_of(word, "black blue cyan green magenta red white yellow color dbnum natnum");
  }
}

/// Takes the places of a number, with its exponent or its fraction.
void read_digits(std::string_view& code, FormatSection& section) {
  // Words between two digits change what is read. A space only parts thousands or a fraction.
  section.is_obscure |= section.shows_number && !trimmed(section.after).empty();
  section.shows_number = true;
  section.after.clear();
  const std::string_view places = code.substr(0, code.find_first_not_of("0#?.,"));
  code.remove_prefix(places.size());
  // A comma after the last whole digit divides by a thousand.
  section.is_obscure |= places.ends_with(',') || places.find(",.") != npos;
  if (eat(code, "/") || eat(code, "E+") || eat(code, "E-") || eat(code, "e+") || eat(code, "e-")) {
    code.remove_prefix(leading(code, "0123456789#?"));
  }
}

/// Takes one section off `code`.
FormatSection read_section(std::string_view& code) {
  FormatSection section;
  while (!code.empty() && !eat(code, ";")) {
    if (eat(code, "[")) {
      read_bracket(take_until(code, ']'), section);
    } else if (eat(code, "_") || eat(code, "*")) {  // padding
      take_one(code);
    } else if (lower(code.substr(0, 7)) == "general") {
      code.remove_prefix(7);
      section.shows_number = true;
    } else if (code.find_first_of("0#?.") == 0 && (code[0] != '.' || !section.shows_number)) {
      read_digits(code, section);
    } else if (eat(code, "@")) {
      section.is_obscure |= std::exchange(section.shows_text, true);
    } else if (eat(code, "%")) {
      section.is_obscure |= std::exchange(section.is_percentage, true);
    } else if (eat(code, "\"")) {
      show(take_until(code, '"'), section);
    } else if (!eat(code, "+")) {
      section.is_date |= !eat(code, "\\") && lower(code.substr(0, 1)).find_first_of("dmyhse") == 0;
      show(take_one(code), section);
    }
  }
  return section;
}

bool holds(const FormatSection& section, double value) {
  const auto has = [&](char sign) { return section.comparison.find(sign) != npos; };
  return (has('<') && value < section.bound) || (has('>') && value > section.bound) ||
         (has('=') && value == section.bound);
}

}  // namespace

NumberFormat read_format(std::string_view code) {
  constexpr std::size_t most_bytes = 1020;  // Excel's limit is 255 characters
  if (code.size() > most_bytes) return {{.is_obscure = true, .shows_number = true}};
  if (code.empty()) code = "General";
  NumberFormat format;
  while (!code.empty()) format.push_back(read_section(code));
  return format;
}

NumberFormat built_in_format(std::size_t id) {
  // Those from 27 to 36 and from 50 to 58 are of East Asia, and those from 59 of Thailand.
  const auto in = [&](std::size_t first, std::size_t last) { return first <= id && id <= last; };
  return {{.is_date = in(14, 22) || in(27, 36) || in(45, 47) || in(50, 58) || in(71, 81),
           .is_obscure = id > 81,
           .is_percentage = in(9, 10) || in(67, 68),
           .shows_number = true}};
}

FormatSection section_for_number(const NumberFormat& format, double value) {
  // Without conditions, the sections are for numbers above zero, for those below, and for zero.
  constexpr std::size_t number_sections = 3;
  const std::size_t count = std::min(format.size(), number_sections);
  const auto suits = [&](std::size_t s) {
    if (!format[s].comparison.empty()) return holds(format[s], value);
    if (s + 1 == count || (s == 0 && format[1].shows_text)) return true;
    return s == 0 ? value > 0 || (value == 0 && count == 2) : value < 0;
  };
  for (std::size_t s = 0; s < count; ++s) {
    if (!suits(s)) continue;
    FormatSection section = format[s];
    // Whatever stands for zero, such as a dash, is zero.
    if (value == 0 && !section.is_date && (!section.shows_number || s == number_sections - 1)) {
      return {.is_percentage = format[0].is_percentage};
    }
    section.is_obscure |= !section.shows_number && !section.shows_text;
    return section;
  }
  return {.is_obscure = true};
}

FormatSection section_for_text(const NumberFormat& format) {
  constexpr std::size_t all_sections = 4;
  FormatSection section = format.back();
  section.is_obscure |= !section.shows_text;
  return section.shows_text || format.size() >= all_sections ? section : FormatSection();
}

}  // namespace synth
