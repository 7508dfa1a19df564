#include "synth/quantity/spelling.h"

#include <algorithm>
#include <array>
#include <optional>
#include <utility>

#include "synth/text/words.h"

namespace synth {
namespace {

using Sign = std::array<std::string_view, 2>;

/// "Âµ" and "Î¼" are what a µ becomes when UTF-8 is opened as Windows-1252 and saved again.
constexpr auto signs = std::to_array<Sign>(
    {{"µ", "u"},   {"μ", "u"},   {"Μ", "U"},   {"Âµ", "u"},  {"Î¼", "u"},   {"×", "x"},
     {"✕", "x"},   {"·", "*"},   {"⋅", "*"},   {"∙", "*"},   {"−", "-"},    {"–", "-"},
     {"—", "-"},   {"‑", "-"},   {"⁄", "/"},   {"∕", "/"},   {"÷", "/"},    {"∶", ":"},
     {"’", "'"},   {"ℓ", "L"},   {"\t", " "},  {"**", "^"},  {"㎍", "ug"},  {"㎎", "mg"},
     {"㎏", "kg"}, {"㎕", "uL"}, {"㎖", "mL"}, {"㎗", "dL"}, {"㏖", "mol"}, {"₀", "0"},
     {"₁", "1"},   {"₂", "2"},   {"₃", "3"},   {"₄", "4"},   {"₅", "5"},    {"₆", "6"},
     {"₇", "7"},   {"₈", "8"},   {"₉", "9"}});

constexpr auto superscripts = std::to_array<Sign>({{"⁰", "0"},
                                                   {"¹", "1"},
                                                   {"²", "2"},
                                                   {"³", "3"},
                                                   {"⁴", "4"},
                                                   {"⁵", "5"},
                                                   {"⁶", "6"},
                                                   {"⁷", "7"},
                                                   {"⁸", "8"},
                                                   {"⁹", "9"},
                                                   {"⁻", "-"},
                                                   {"⁺", "+"}});

bool may_start_sign(char c) { return (c & 0x80) != 0 || c == '\t' || c == '*'; }

template <std::size_t Count>
std::optional<std::string_view> take(std::string_view& text, const std::array<Sign, Count>& table) {
  if (!may_start_sign(text[0])) return std::nullopt;
  for (const auto& [sign, plain] : table) {
    if (eat(text, sign)) return plain;
  }
  return std::nullopt;
}

/// East Asian keyboards type ASCII as U+FF01 to U+FF5E, which stand in the same order.
char take_byte_or_wide(std::string_view& text) {
  if (text.size() < 3 || text.substr(0, 3) < "！" || text.substr(0, 3) > "～") {
    return std::exchange(text, text.substr(1))[0];
  }
  const int place = (text[1] & 1) * 64 + (text[2] & 63);
  text.remove_prefix(3);
  return static_cast<char>(' ' + place);
}

}  // namespace

std::string plain_spelling(std::string_view text) {
  if (std::ranges::none_of(text, may_start_sign)) return std::string(text);
  std::string plain;
  bool was_raised = false;
  while (!text.empty()) {
    const std::optional<std::string_view> raised = take(text, superscripts);
    if (!std::exchange(was_raised, raised.has_value()) && raised) plain += '^';
    if (const auto sign = raised ? raised : take(text, signs)) {
      plain += *sign;
    } else {
      plain += take_byte_or_wide(text);
    }
  }
  return plain;
}

}  // namespace synth
