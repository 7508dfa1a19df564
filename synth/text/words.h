// Small operations on UTF-8 text.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace synth {

using Words = std::vector<std::string_view>;

template <class All>
Words names_of(const All& all) {
  Words names;
  for (const auto& one : all) names.push_back(one.name);
  return names;
}

using Index = std::unordered_map<std::string_view, std::uint32_t>;

template <class Named>
Index by_name(const std::vector<Named>& all) {
  Index index;
  for (std::uint32_t i = 0; i < all.size(); ++i) index.emplace(all[i].name, i);
  return index;
}

inline bool is_digit(char c) { return c >= '0' && c <= '9'; }
inline bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }
inline bool is_unprintable(unsigned char c) { return c < ' ' || c == 0x7F; }
inline bool is_any_of(char c, std::string_view all) { return all.find(c) != all.npos; }
inline bool is_blank(char c) { return c == ' ' || c == '\t' || c == '\n'; }
/// True for every byte of a character but its first.
inline bool is_continuation(char c) { return (static_cast<unsigned char>(c) & 0xC0) == 0x80; }

bool is_ascii(std::string_view text);

/// How many of the first bytes of `text` are among `all`.
std::size_t leading(std::string_view text, std::string_view all = "0123456789");

/// Only ASCII letters change.
std::string lower(std::string_view text);
std::string_view trimmed(std::string_view text);
std::string replaced(std::string_view text, std::string_view from, std::string_view to);
/// The trimmed pieces between separators.
Words split(std::string_view text, char separator);

/// In Unicode's normal form C, in which a letter and its accent are one character; or in KC.
std::string composed(std::string_view text, bool is_compatible = false);

/// True if `word` is among `list`, whose words stand between spaces.
bool is_one_of(std::string_view word, std::string_view list);

/// Removes `start` from `text` if it is there.
bool eat(std::string_view& text, std::string_view start);

/// For a message: in quotes, on one line, and cut if it is long.
std::string quote(std::string_view text);

/// "a, b or c".
std::string either(const Words& words);

/// The word that `typed` is most likely a slip for.
std::optional<std::string_view> nearest(std::string_view typed, const Words& known);

/// "did you mean 'x'?", or else `remedy` if there is one, or else the known words.
std::string suggestion(std::string_view typed, const Words& known, std::string_view remedy = "");

}  // namespace synth
