#include "netlist/io/pictures/pictures.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "netlist/figures/phrases.h"
#include "netlist/text/unicode.h"

namespace netlist {

ShortNames::ShortNames(const Netlist& chip, std::size_t most) : most_(most) {
  std::map<std::string, std::set<std::string_view>> alike;
  for (const Fluid& fluid : chip.fluids) alike[abridged(fluid.name, most)].insert(fluid.name);
  for (const Target& target : chip.targets) alike[abridged(target.name, most)].insert(target.name);
  std::set<std::string> taken;
  for (const auto& [cut, names] : alike) {
    if (names.size() == 1) continue;
    // What they start and end with in common is left out, in whole words.
    const std::string_view first = *names.begin();
    std::size_t head = first.size();
    std::size_t tail = first.size();
    for (const std::string_view name : names) {
      head = std::min<std::size_t>(head, std::ranges::mismatch(first, name).in1 - first.begin());
      tail = std::min<std::size_t>(
          tail, std::mismatch(first.rbegin(), first.rend(), name.rbegin(), name.rend()).first -
                    first.rbegin());
    }
    const auto is_in_word = [](char c) { return c != ' ' && c != '_' && c != '-'; };
    for (std::size_t back = 0;
         head > 0 && is_in_word(first[head - 1]) &&
         (back < most / 4 || (head < first.size() && (first[head] & 0xC0) == 0x80));
         ++back) {
      --head;
    }
    for (std::size_t on = 0; tail > 0 && is_in_word(first[first.size() - tail]) &&
                             (on < most / 4 || (first[first.size() - tail] & 0xC0) == 0x80);
         ++on) {
      --tail;
    }
    for (const std::string_view name : names) {
      const std::string middle =
          "…" +
          abridged(name.substr(head, name.size() - std::min(name.size(), head + tail)), most - 2) +
          "…";
      std::string own = middle;
      for (int number = 2; !taken.insert(own).second; ++number) {
        own = fmt::format("{}{}", middle, number);
      }
      short_.emplace(name, own);
    }
  }
}

std::string ShortNames::operator()(std::string_view name) const {
  const auto found = short_.find(name);
  return found != short_.end() ? found->second : abridged(name, most_);
}

std::string tooltip(const Netlist& chip, const Component& part) {
  return fmt::format("{}, {}: {}", part.id, title_of(chip, part),
                     contents_text(chip, part.holds,
                                   part.kind == Kind::reservoir ? chip.targets[part.label].units
                                                                : std::vector<AskedUnit>()));
}

std::vector<KeyEntry> key_of(const Netlist& chip) {
  std::vector<KeyEntry> key;
  for (const auto& [colour, text] : Palette(chip).legend()) {
    key.push_back({fmt::format(R"(<rect x="1" y="1" width="24" height="18" rx="3" fill="{}" )"
                               R"(stroke="{}"/>)",
                               colour.hex(), wall_colour),
                   text});
  }
  const auto ring = [&](int radius, std::string_view colour, std::string_view style) {
    return fmt::format(R"(<circle cx="13" cy="10" r="{}" fill="white" stroke="{}" {}/>)", radius,
                       colour, style);
  };
  const auto line = [&](std::string_view colour, std::string_view style) {
    return fmt::format(R"(<path d="M0 10h26" stroke="{}" {}/>)", colour, style);
  };
  key.push_back({ring(9, wall_colour, ""), "inlet (dispenser)"});
  key.push_back({ring(8, wall_colour, R"(stroke-width="3.5")"), "outlet (reservoir)"});
  if (std::ranges::count(chip.components, Kind::waste, &Component::kind) > 0) {
    key.push_back({ring(9, wall_colour, R"(stroke-dasharray="3")"), "waste outlet"});
  }
  for (const Kind kind : all_kinds) {
    const auto& cell = chip.technology().cell(kind);
    if (!cell) continue;
    key.push_back(
        {fmt::format(R"(<rect x="2" y="3" width="22" height="14" fill="white" stroke="{}"/>)",
                     wall_colour),
         fmt::format("{}: {}", name_of(kind), cell->name)});
  }
  const bool has_upper = chip.layout().upper_tracks() > 0;
  if (!chip.is<Routed>()) {
    key.push_back({line(wall_colour, R"(stroke-width="2")"), "channel to route"});
    if (has_upper) {
      key.push_back({line(upper_colour, R"(stroke-width="2" stroke-dasharray="5 3")"),
                     "to route on upper layer"});
    }
  } else if (has_upper) {
    key.push_back({line(upper_colour, R"(stroke-width="9")") + line("white", R"(stroke-width="5")"),
                   "on the upper layer"});
    key.push_back({ring(5, upper_colour, R"(stroke-width="3")"), "via between layers"});
  }
  if (!chip.technology().keep_outs.empty()) {
    key.push_back(
        {fmt::format(R"(<rect x="2" y="2" width="22" height="16" {} stroke-dasharray="4"/>)",
                     keep_out_style),
         "kept free"});
  }
  return key;
}

}  // namespace netlist
