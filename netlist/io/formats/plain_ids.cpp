#include "netlist/io/formats/plain_ids.h"

#include <fmt/core.h>

#include <algorithm>

namespace netlist {
namespace {

/// An identifier for `id` that a writer could not also make from another.
std::string stem_of(std::string_view id) {
  std::string stem = identifier_of(id);
  const std::string_view word =
      std::string_view(stem).substr(0, stem.find_last_not_of("0123456789") + 1);
  const auto ends_it = [&](std::string_view suffix) { return word.ends_with(suffix); };
  if (stem.starts_with("port_") || std::ranges::any_of(part_suffixes, ends_it)) {
    std::erase(stem, '_');
  }
  return stem;
}

}  // namespace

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

PlainIds::PlainIds(const Netlist& chip, std::vector<std::string_view> reserved)
    : components(chip.components.size()), channels(chip.channels.size()) {
  reserved.emplace_back("port");
  Identifiers names(reserved);
  // Ids that need no change go first, so that no other takes their name.
  for (const bool unchanged : {true, false}) {
    const auto name = [&](const std::string& id, std::string& plain) {
      if (!plain.empty()) return;
      const std::string stem = stem_of(id);
      if (!unchanged || (stem == id && !names.is_taken(stem))) plain = names.make(stem);
    };
    for (std::size_t c = 0; c < components.size(); ++c) name(chip.components[c].id, components[c]);
    for (std::size_t c = 0; c < channels.size(); ++c) name(chip.channels[c].id, channels[c]);
  }
}

}  // namespace netlist
