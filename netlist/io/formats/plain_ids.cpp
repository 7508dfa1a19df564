#include "netlist/io/formats/plain_ids.h"

#include <algorithm>

#include "netlist/text/identifiers.h"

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
