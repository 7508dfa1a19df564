#include "synth/text/words.h"

#include <utf8proc.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <numeric>
#include <utility>

#include "netlist/text/unicode.h"

namespace synth {
namespace {

/// Insertions, deletions, changes and swaps of neighbours.
std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  std::vector<std::size_t> above = row;
  for (std::size_t i = 1; i <= a.size(); ++i) {
    std::vector<std::size_t> next(b.size() + 1, i);
    for (std::size_t j = 1; j <= b.size(); ++j) {
      next[j] =
          std::min({row[j] + 1, next[j - 1] + 1, row[j - 1] + (a[i - 1] == b[j - 1] ? 0 : 1)});
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1]) {
        next[j] = std::min(next[j], above[j - 2] + 1);
      }
    }
    above = std::exchange(row, std::move(next));
  }
  return row.back();
}

}  // namespace

bool is_ascii(std::string_view text) {
  return std::ranges::all_of(text, [](unsigned char c) { return c < 0x80; });
}

std::size_t leading(std::string_view text, std::string_view all) {
  return std::min(text.find_first_not_of(all), text.size());
}

std::string lower(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = is_letter(c) ? static_cast<char>(c | 0x20) : c;
  return result;
}

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
  while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
  return text;
}

std::string replaced(std::string_view text, std::string_view from, std::string_view to) {
  std::string result;
  for (auto at = text.find(from); at != std::string_view::npos; at = text.find(from)) {
    result.append(text.substr(0, at)).append(to);
    text.remove_prefix(at + from.size());
  }
  return result.append(text);
}

Words split(std::string_view text, char separator) {
  Words pieces;
  for (auto at = text.find(separator); at != std::string_view::npos; at = text.find(separator)) {
    pieces.push_back(trimmed(text.substr(0, at)));
    text.remove_prefix(at + 1);
  }
  pieces.push_back(trimmed(text));
  return pieces;
}

std::string composed(std::string_view text, bool is_compatible) {
  if (is_ascii(text)) return std::string(text);
  const auto* bytes = reinterpret_cast<const utf8proc_uint8_t*>(text.data());
  utf8proc_uint8_t* result = nullptr;
  const auto form =
      static_cast<utf8proc_option_t>(UTF8PROC_COMPOSE | (is_compatible ? UTF8PROC_COMPAT : 0));
  const utf8proc_ssize_t size = utf8proc_map(bytes, std::ssize(text), &result, form);
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(result, std::free);
  return size < 0 ? std::string(text) : std::string(result, result + size);
}

bool is_one_of(std::string_view word, std::string_view list) {
  if (word.empty() || word.find(' ') != std::string_view::npos) return false;
  for (auto at = list.find(word); at != std::string_view::npos; at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) return true;
  }
  return false;
}

bool eat(std::string_view& text, std::string_view start) {
  if (!text.starts_with(start)) return false;
  text.remove_prefix(start.size());
  return true;
}

std::string quote(std::string_view text) {
  std::string shown = netlist::shortened(text, 60);
  std::ranges::replace_if(shown, is_unprintable, ' ');
  return "'" + shown + "'";
}

std::string either(const Words& words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += i + 1 < words.size() ? ", " : " or ";
    text += words[i];
  }
  return text;
}

std::optional<std::string_view> nearest(std::string_view typed, const Words& known) {
  const std::string word = lower(typed.substr(0, 64));
  std::optional<std::string_view> best;
  std::size_t least = 1 + std::max<std::size_t>(1, (word.size() + 1) / 3);
  for (const std::string_view candidate : known) {
    const bool abbreviates = word.size() >= 3 && candidate.starts_with(word);
    const std::size_t distance = edit_distance(word, lower(candidate.substr(0, 64)));
    if (distance >= least && (best || !abbreviates)) continue;
    least = std::min(least, distance);
    best = candidate;
  }
  return best;
}

std::string suggestion(std::string_view typed, const Words& known, std::string_view remedy) {
  if (const auto near = nearest(typed, known)) return "did you mean " + quote(*near) + "?";
  return remedy.empty() ? "use " + netlist::shortened(either(known), 300) : std::string(remedy);
}

}  // namespace synth
