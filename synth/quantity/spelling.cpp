// The many ways to type one sign.
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <utility>

#include "netlist/text/unicode.h"
#include "synth/quantity/numeral.h"
#include "synth/text/words.h"

namespace synth {
namespace {

/// "Âµ" and "Î¼" are what a µ becomes when UTF-8 is opened as Windows-1252 and saved again.
constexpr auto plain_signs = std::to_array<std::array<std::string_view, 2>>(
    {{"Âµ", "u"}, {"Î¼", "u"}, {"µ", "u"},  {"μ", "u"}, {"Μ", "U"}, {"×", "x"},
     {"✕", "x"},  {"·", "*"},  {"⋅", "*"},  {"∙", "*"}, {"−", "-"}, {"–", "-"},
     {"—", "-"},  {"‐", "-"},  {"⁄", "/"},  {"∕", "/"}, {"÷", "/"}, {"∶", ":"},
     {"’", "'"},  {"ℓ", "L"},  {"\t", " "}, {"**", "^"}});

bool may_start_sign(char c) { return (c & 0x80) != 0 || c == '\t' || c == '*'; }

std::string with_plain_signs(std::string text) {
  for (const auto& [sign, plain] : plain_signs) text = replaced(text, sign, plain);
  return text;
}

}  // namespace

std::string plain_spelling(std::string_view text) {
  if (std::ranges::none_of(text, may_start_sign)) return std::string(text);
  const std::string all = with_plain_signs(std::string(text));
  std::string plain;
  bool was_raised = false;
  // Unicode knows what a raised, lowered, wide or joined character stands for, as ², ２, ㎍ or ½.
  for (std::string_view rest = all; !rest.empty();) {
    const std::string_view from = rest;
    const auto code = static_cast<utf8proc_int32_t>(netlist::take_character(rest));
    const std::string own(from.substr(0, from.size() - rest.size()));
    const auto form = utf8proc_get_property(code)->decomp_type;
    const bool is_raised = form == UTF8PROC_DECOMP_TYPE_SUPER;
    if (!std::exchange(was_raised, is_raised) && is_raised) plain += '^';
    if (form == UTF8PROC_DECOMP_TYPE_FRACTION && !plain.empty() && is_digit(plain.back())) {
      plain += ' ';
    }
    plain += form == 0 ? own : with_plain_signs(composed(own, true));
  }
  return plain;
}

}  // namespace synth
