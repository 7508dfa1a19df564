#include "netlist/text/unicode.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <vector>

namespace netlist {
namespace {

constexpr char32_t replacement_character = 0xFFFD;

/// At most `most` characters: an ellipsis if some are cut, and after it the last `tail`.
std::string cut_to(std::string_view text, std::size_t most, std::size_t tail) {
  std::vector<std::size_t> starts;
  for (std::string_view rest = text; !rest.empty() && (tail > 0 || starts.size() <= most);
       take_character(rest)) {
    starts.push_back(text.size() - rest.size());
  }
  if (starts.size() <= most) return std::string(text);
  return fmt::format("{}…{}", text.substr(0, starts[most == 0 ? 0 : most - 1 - tail]),
                     tail == 0 ? "" : text.substr(starts[starts.size() - tail]));
}

}  // namespace

char32_t take_character(std::string_view& text) {
  utf8proc_int32_t code = 0;
  const utf8proc_ssize_t size = utf8proc_iterate(
      reinterpret_cast<const utf8proc_uint8_t*>(text.data()), std::ssize(text), &code);
  text.remove_prefix(size > 0 ? static_cast<std::size_t>(size) : 1);
  return size > 0 ? static_cast<char32_t>(code) : replacement_character;
}

std::size_t width_of(std::string_view text) {
  std::size_t width = 0;
  while (!text.empty()) {
    width += static_cast<std::size_t>(
        utf8proc_charwidth(static_cast<utf8proc_int32_t>(take_character(text))));
  }
  return width;
}

std::string rewritten(std::string_view text, std::string (*change)(char32_t)) {
  std::string result;
  while (!text.empty()) {
    const std::string_view rest = text;
    const char32_t code = take_character(text);
    if (const std::string other = change(code); !other.empty()) {
      result += other;
    } else {
      result +=
          code == replacement_character ? "\uFFFD" : rest.substr(0, rest.size() - text.size());
    }
  }
  return result;
}

std::string escape_of(char32_t code) {
  if (code < 0x10000) return fmt::format("\\u{:04x}", static_cast<unsigned>(code));
  return escape_of(0xD800 + ((code - 0x10000) >> 10)) + escape_of(0xDC00 + (code & 0x3FF));
}

std::string printable(std::string_view text) {
  return rewritten(text, [](char32_t code) -> std::string {
    if (code < ' ' || (code >= 0x7F && code < 0xA0) || code == 0x2028 || code == 0x2029) return " ";
    return (code & 0xFFFE) == 0xFFFE || (code >= 0xFDD0 && code < 0xFDF0) ? "\uFFFD" : "";
  });
}

std::string shortened(std::string_view text, std::size_t most) { return cut_to(text, most, 0); }

std::string abridged(std::string_view text, std::size_t most) {
  return cut_to(text, most, most < 3 ? 0 : most / 2);
}

std::string ascii_string(std::string_view text) {
  const auto escaped = [](char32_t code) -> std::string {
    if (code == '"' || code == '\\') return {'\\', static_cast<char>(code)};
    return code < ' ' || code > '~' ? escape_of(code) : "";
  };
  return '"' + rewritten(text, escaped) + '"';
}

std::string xml_text(std::string_view text) {
  return rewritten(printable(text), [](char32_t code) {
    const bool is_markup = std::u32string_view(U"<>&\"'").find(code) != std::string::npos;
    return is_markup ? "&#" + std::to_string(code) + ";" : "";
  });
}

}  // namespace netlist
