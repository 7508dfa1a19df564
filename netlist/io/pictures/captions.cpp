#include "netlist/io/pictures/captions.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/io/pictures/palette.h"
#include "netlist/physics/figures/phrases.h"

namespace netlist {

std::string_view title_of(const Netlist& chip, const Component& part) {
  if (part.kind == Kind::dispenser) return chip.fluids[part.label].name;
  return part.kind == Kind::reservoir ? chip.targets[part.label].name : name_of(part.kind);
}

std::string tooltip(const Netlist& chip, const Component& part) {
  return fmt::format("{}, {}: {}", part.id, title_of(chip, part), contents_text(chip, part.holds));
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
  const bool has_upper = std::ranges::count(chip.channels, 1, &Channel::layer) > 0;
  if (!is_routed(chip)) {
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
  if (!chip.technology.keep_outs.empty()) {
    key.push_back(
        {fmt::format(R"(<rect x="2" y="2" width="22" height="16" {} stroke-dasharray="4"/>)",
                     keep_out_style),
         "kept free"});
  }
  return key;
}

}  // namespace netlist
