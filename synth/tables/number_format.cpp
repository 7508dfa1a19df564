#include "synth/tables/number_format.h"

#include <fmt/core.h>

#include <algorithm>

#include "synth/text/words.h"

namespace synth {
namespace {

/// Takes what stands before `end` off `code`, and `end` too.
std::string_view take_until(std::string_view& code, char end) {
  const std::string_view taken = code.substr(0, code.find(end));
  code.remove_prefix(std::min(code.size(), taken.size() + 1));
  return taken;
}

/// Takes text that is shown as it is. `code` is not empty.
std::string_view take_literal(std::string_view& code) {
  if (eat(code, "\"")) return take_until(code, '"');
  eat(code, "\\");
  const std::string_view taken = code.substr(0, 1);
  code.remove_prefix(taken.size());
  return taken;
}

}  // namespace

std::string NumberFormat::typed(double value) const {
  const std::string digits =
      is_percentage ? fmt::format("{:.15g}%", value * 100) : fmt::format("{:.15g}", value);
  return before + digits + after;
}

NumberFormat parse_number_format(std::string_view code) {
  NumberFormat format;
  bool has_digits = false;
  bool is_scaled = false;
  const bool has_condition =
      code.find("[<") != std::string_view::npos || code.find("[>") != std::string_view::npos;
  const bool has_words = code.find('"') != std::string_view::npos;
  // Later sections are for negative numbers, zero and text.
  while (!code.empty() && code[0] != ';') {
    const char sign = lower(code.substr(0, 1))[0];
    if (eat(code, "[")) {  // a colour, a locale, or hours that run past 24
      format.is_date |= lower(take_until(code, ']')).find_first_not_of("hms") == std::string::npos;
    } else if (sign == '_' || sign == '*') {  // padding
      code.remove_prefix(std::min<std::size_t>(2, code.size()));
    } else if (lower(code.substr(0, 7)) == "general") {
      code.remove_prefix(7);
      has_digits = true;
    } else if (const std::size_t digits = code.find_first_not_of("0123456789#?.,/Ee+-@");
               digits != 0) {
      const std::string_view run = code.substr(0, digits);
      code.remove_prefix(run.size());
      has_digits = true;
      is_scaled = run.ends_with(',');
    } else if (eat(code, "%")) {
      format.is_percentage = true;
    } else {
      format.is_date |= std::string_view("dmyhs").find(sign) != std::string_view::npos;
      (has_digits ? format.after : format.before) += take_literal(code);
    }
  }
  format.is_obscure = (has_condition && has_words) || (is_scaled && !trimmed(format.after).empty());
  return format;
}

NumberFormat built_in_number_format(std::size_t id) {
  NumberFormat format;
  format.is_percentage = id == 9 || id == 10;
  format.is_date = (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) ||
                   (id >= 50 && id <= 58);
  return format;
}

}  // namespace synth
