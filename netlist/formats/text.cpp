#include "netlist/formats/text.h"

#include <algorithm>
#include <nlohmann/json.hpp>
#include <ostream>

namespace netlist {
namespace {

std::string quoted(std::string_view text, bool ascii) {
  const auto is_plain = [](char c) { return c >= ' ' && c <= '~' && c != '"' && c != '\\'; };
  if (std::ranges::all_of(text, is_plain)) return fmt::format("\"{}\"", text);
  return nlohmann::json(text).dump(-1, ' ', ascii, nlohmann::json::error_handler_t::replace);
}

}  // namespace

void Text::flush() {
  stream_.write(buffer_.data(), static_cast<std::streamsize>(buffer_.size()));
  buffer_.clear();
}

std::string json_string(std::string_view text) { return quoted(text, false); }

std::string ascii_string(std::string_view text) { return quoted(text, true); }

std::string json_strings(const std::vector<std::string>& texts) {
  std::string list = "[";
  for (const std::string& text : texts) list += (list.size() > 1 ? ", " : "") + json_string(text);
  return list + "]";
}

std::string xml_text(std::string_view text) {
  std::string result;
  for (const char c : text) {
    if (std::string_view("<>&\"'").find(c) != std::string_view::npos) {
      result += fmt::format("&#{};", static_cast<int>(c));
    } else {
      result += static_cast<unsigned char>(c) < ' ' ? ' ' : c;
    }
  }
  return result;
}

std::string shortened(std::string_view text, std::size_t most) {
  std::size_t characters = 0;
  std::size_t cut = 0;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if ((text[i] & 0xC0) == 0x80) continue;
    if (++characters == most) cut = i;
    if (characters > most) return std::string(text.substr(0, cut)) + "…";
  }
  return std::string(text);
}

Identifiers::Identifiers(const std::vector<std::string_view>& reserved) {
  for (const std::string_view word : reserved) taken_.emplace(word, 1);
}

std::string Identifiers::make(std::string_view name) {
  constexpr std::size_t longest = 40;
  std::string stem;
  for (const char c : name.substr(0, longest)) {
    if (c >= 'A' && c <= 'Z') {
      stem += static_cast<char>(c - 'A' + 'a');
    } else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      stem += c;
    } else if (!stem.ends_with('_')) {
      stem += '_';
    }
  }
  if (stem.empty() || (stem[0] >= '0' && stem[0] <= '9')) stem.insert(0, "_");
  std::string identifier = stem;
  while (!taken_.emplace(identifier, 1).second) {
    identifier = fmt::format("{}_{}", stem, ++taken_[stem]);
  }
  return identifier;
}

}  // namespace netlist
