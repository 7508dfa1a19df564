#include "netlist/text/identifiers.h"

#include <fmt/core.h>

namespace netlist {

std::string identifier_of(std::string_view name) {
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
  return stem;
}

Identifiers::Identifiers(const std::vector<std::string_view>& reserved) {
  for (const std::string_view word : reserved) taken_.emplace(word, 1);
}

std::string Identifiers::make(std::string_view name) {
  const std::string stem = identifier_of(name);
  std::string identifier = stem;
  while (!taken_.emplace(identifier, 1).second) {
    identifier = fmt::format("{}_{}", stem, ++taken_[stem]);
  }
  return identifier;
}

}  // namespace netlist
