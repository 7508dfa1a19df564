#include "netlist/io/masks/markings.h"

#include <algorithm>
#include <array>
#include <utility>

#include "netlist/text/unicode.h"

namespace netlist {
namespace {

constexpr double advance = 6;
constexpr double line_pitch = 10;

/// A glyph is strokes with spaces between them, and a stroke is points of two digits: x from 0 to
/// 4, and y upward from 0 to 8, with the base line at 2.
using Glyph = std::pair<char32_t, std::string_view>;

// clang-format off
constexpr std::array font = std::to_array<Glyph>({
    {'?', "07183847462524 22"}, {' ', ""},
    {'0', "120307183847433212 0347"}, {'1', "172822 1232"}, {'2', "07183847460242"},
    {'3', "07183847463525 354443321203"}, {'4', "32380444"}, {'5', "480805354443321203"},
    {'6', "38180703123243443505"}, {'7', "084812"}, {'8', "15060718384746351504031232434435"},
    {'9', "12324347381807061545"},
    {'A', "0206284642 0444"}, {'B', "02083847463505 3544433202"}, {'C', "4738180703123243"},
    {'D', "02083847433202"}, {'E', "48080242 0535"}, {'F', "480802 0535"},
    {'G', "47381807031232434525"}, {'H', "0802 4842 0545"}, {'I', "1838 2822 1232"},
    {'J', "4843321203"}, {'K', "0802 481505 1542"}, {'L', "080242"}, {'M', "0208254842"},
    {'N', "02084248"}, {'O', "120307183847433212"}, {'P', "02083847463505"},
    {'Q', "120307183847433212 2341"}, {'R', "02083847463505 2542"},
    {'S', "473818070615354443321203"}, {'T', "0848 2822"}, {'U', "080312324348"}, {'V', "082248"},
    {'W', "0812253248"}, {'X', "0842 4802"}, {'Y', "082548 2522"}, {'Z', "08480242"},
    {'a', "16364542 4414031242"}, {'b', "08023243453606"}, {'c', "461605031242"},
    {'d', "48421203051646"}, {'e', "044445361605031232"}, {'f', "48281712 0636"},
    {'g', "103041461605041343"}, {'h', "0802 06364542"}, {'i', "162622 1232 28"},
    {'j', "2636312010 38"}, {'k', "0802 361404 1442"}, {'l', "18282332"},
    {'m', "0206364542 2622"}, {'n', "0206364542"}, {'o', "120305163645433212"},
    {'p', "00063645433202"}, {'q', "40461605031242"}, {'r', "0602 05163645"},
    {'s', "4616051434433202"}, {'t', "18132232 0636"}, {'u', "0603124246"}, {'v', "062246"},
    {'w', "0612243246"}, {'x', "0642 4602"}, {'y', "0622 461000"}, {'z', "06460242"},
    {U'µ', "0600 031232 4642"}, {U'μ', "0600 031232 4642"}, {U'…', "02 22 42"},
    {'-', "1535"}, {'_', "0141"}, {'.', "22"}, {',', "2211"}, {':', "22 25"}, {'+', "0545 2723"},
    {'/', "0248"}, {'(', "38272332"}, {')', "18272312"}, {'[', "38282232"}, {']', "18282212"},
    {'%', "0248 07 43"}, {'=', "0444 0646"}, {'#', "1812 3832 0646 0444"}, {'\'', "2827"},
    {'*', "1735 3715"}, {'<', "470543"}, {'>', "074503"},
});
// clang-format on

/// The first glyph stands for every character that has none.
const Glyph& glyph_of(char32_t character) {
  const auto* const found = std::ranges::find(font, character, &Glyph::first);
  return found == font.end() ? font[0] : *found;
}

std::u32string characters_of(std::string_view text) {
  std::u32string characters;
  while (!text.empty()) characters += take_character(text);
  return characters;
}

void add_glyph(std::string_view digits, Vec corner, Lettering& lettering) {
  for (bool starts = true; !digits.empty();) {
    if (starts) lettering.strokes.emplace_back();
    lettering.strokes.back().push_back(corner + Vec{digits[0] - '0' + 0.5, '8' - digits[1] + 0.5});
    starts = digits.size() > 2 && digits[2] == ' ';
    digits.remove_prefix(starts ? 3 : 2);
  }
}

}  // namespace

Lettering lettering_of(const std::vector<std::string>& lines) {
  const auto width_of = [](const std::string& line) {
    return advance * static_cast<double>(characters_of(line).size()) - 1;
  };
  Lettering lettering;
  for (const std::string& line : lines) {
    lettering.size.x = std::max(lettering.size.x, width_of(line));
  }
  for (double top = 0; const std::string& line : lines) {
    Vec corner = {(lettering.size.x - width_of(line)) / 2, top};
    for (const char32_t character : characters_of(line)) {
      add_glyph(glyph_of(character).second, corner, lettering);
      corner.x += advance;
    }
    top += line_pitch;
  }
  for (const std::vector<Vec>& stroke : lettering.strokes) {
    for (const Vec point : stroke) lettering.size.y = std::max(lettering.size.y, point.y + 0.5);
  }
  return lettering;
}

bool can_letter(std::string_view text) {
  return std::ranges::all_of(characters_of(text), [](char32_t character) {
    return glyph_of(character).first == character;
  });
}

}  // namespace netlist
