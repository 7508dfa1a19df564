#include "netlist/io/report/answers.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/core/geometry/shapes.h"
#include "netlist/core/text/unicode.h"
#include "netlist/io/report/html.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;
using Tone = PlainAnswer::Tone;

std::string millimetres(Length length) { return decimal_text(mixgraph::fraction(length, 1000), 4); }

std::string substrate_text(Substrate substrate) {
  Technology technology;
  technology.substrate = substrate;
  const SubstrateArea area = *substrate_area(technology);
  if (area.is_round) return fmt::format("a {} mm wafer", millimetres(area.width));
  std::string name(name_of(substrate));
  std::ranges::replace(name, '-', ' ');
  return fmt::format("a {} × {} mm {}", decimal_text(mixgraph::fraction(area.width, 1000)),
                     decimal_text(mixgraph::fraction(area.height, 1000)), name);
}

/// Of a routed chip, whose channels keep to what its margin leaves.
std::string smallest_substrate_text(const Netlist& chip) {
  Technology technology = with_defaults(chip.technology);
  const Point inner{chip.size.x - 2 * technology.margin, chip.size.y - 2 * technology.margin};
  std::string smaller;
  for (const Substrate substrate : {Substrate::slide, Substrate::double_slide, Substrate::wafer_100,
                                    Substrate::plate, Substrate::wafer_150}) {
    technology.substrate = substrate;
    const SubstrateArea area = *substrate_area(technology);
    if (area.has_room_for(inner.x, inner.y)) {
      return fmt::format("It would fit on {}.{}", substrate_text(substrate), smaller);
    }
    // Under a limit the router takes another shape, and the search a shallower graph. A wafer
    // holds a square of half its diameter squared.
    const Rational room = Rational(area.width) * area.height / (area.is_round ? 2 : 1);
    if (smaller.empty() && Rational(inner.x) * inner.y <= room) {
      smaller = fmt::format(
          " With 'chip: {{substrate: {}}}' in its technology, it might be laid out on {}.",
          name_of(substrate), substrate_text(substrate));
    }
  }
  return "As it is laid out, it fits no slide, plate or wafer up to 150 mm." + smaller;
}

}  // namespace

std::string duration_text(const Rational& milliseconds) {
  const mixgraph::Integer seconds = mixgraph::round_to_nearest(milliseconds / 1000);
  if (seconds < 60) return decimal_text(milliseconds / 1000, 3) + " s";
  const bool in_hours = seconds >= 3600;
  const mixgraph::Integer count =
      in_hours ? mixgraph::round_to_nearest(milliseconds / 60'000) : seconds;
  const mixgraph::Integer whole = count / 60;
  const mixgraph::Integer rest = count % 60;
  const std::string text = whole.get_str() + (in_hours ? " h" : " min");
  return rest == 0 ? text : fmt::format("{} {} {}", text, rest.get_str(), in_hours ? "min" : "s");
}

PlainAnswer fit_answer(const Netlist& chip) {
  const Technology& technology = chip.technology;
  const std::string size =
      fmt::format("{} × {} mm", millimetres(chip.size.x), millimetres(chip.size.y));
  const std::string state = is_routed(chip) ? "It is routed and balanced."
                                            : "It is placed but not routed: it has no channels to "
                                              "make yet, and routing changes its size.";
  std::string limit;
  if (technology.substrate) limit = "on " + substrate_text(*technology.substrate);
  for (const auto& [name, most] :
       {std::pair("width", technology.max_width), std::pair("height", technology.max_height)}) {
    if (!most) continue;
    limit +=
        fmt::format("{}in a {} of {} mm", limit.empty() ? "" : " and ", name, millimetres(*most));
  }
  if (limit.empty()) {
    return {Tone::plain, "The chip is " + size,
            fmt::format("No size limit was set. {} {}",
                        is_routed(chip) ? smallest_substrate_text(chip) : "", state)};
  }
  const bool fits = check_fit(chip, technology).empty();
  return {fits ? Tone::good : Tone::bad,
          fmt::format("The chip {} {}", fits ? "fits" : "does not fit", limit),
          fmt::format("{} {}", outline_of(chip).is_round ? "" : "It is " + size + ".", state)};
}

PlainAnswer inlets_answer(const Netlist& chip) {
  const auto inlets = std::ranges::count(chip.components, Kind::dispenser, &Component::kind);
  const bool has_upper = std::ranges::count(chip.channels, 1, &Channel::layer) > 0;
  PlainAnswer answer{Tone::plain,
                     fmt::format("It has {} {} and {}", inlets, inlets == 1 ? "inlet" : "inlets",
                                 has_upper ? "two layers" : "one layer"),
                     "Each inlet needs a pump and a timed source of droplets."};
  std::vector<std::size_t> unmixed;
  Parts idle;
  for (const Channel& channel : chip.channels) {
    const Component& end = chip.components[channel.to.component];
    if (chip.components[channel.from.component].kind != Kind::dispenser ||
        end.kind != Kind::reservoir) {
      continue;
    }
    idle.push_back(channel.from.component);
    unmixed.push_back(end.label);
  }
  if (idle.empty()) return answer;
  std::ranges::sort(unmixed);
  unmixed.erase(std::ranges::unique(unmixed).begin(), unmixed.end());
  answer.detail +=
      fmt::format(" What goes unmixed to {} needs no chip: pipette it, and leave out the {} of {}.",
                  names_of(chip, unmixed), idle.size() == 1 ? "pump" : "pumps",
                  shortened(ids_of(chip, idle), 80));
  return answer;
}

PlainAnswer run_answer(const Netlist& chip) {
  const Board& board = *chip.board;
  const std::size_t stops = chip.run->stops();
  return {
      Tone::plain,
      fmt::format("The run takes {}, with {}", duration_text(run_ms(chip)),
                  stops == 0   ? "no stop"
                  : stops == 1 ? "one stop"
                               : fmt::format("{} stops", stops)),
      fmt::format("It has {} frames on {} of {} by {} electrodes. No run of this graph has fewer "
                  "than {}. The time that you take at a stop is not counted.",
                  chip.run->frames.size(), board.preset.empty() ? "an array" : "OpenDrop's array",
                  board.columns, board.rows, chip.run->lower_bound)};
}

PlainAnswer time_answer(const Netlist& chip, const Totals& totals) {
  std::string detail = "That is one cycle: each inlet gives one droplet, and each outlet gets one.";
  if (chip.cycles > 1) {
    detail = fmt::format(
        "In a cycle, each inlet gives one droplet and each outlet gets one. The {} cycles overlap: "
        "each takes {}, and one starts every {} ms.",
        chip.cycles, duration_text(totals.run_ms),
        decimal_text(with_defaults(chip.technology).period_ms));
  }
  return {Tone::plain, "The run takes " + duration_text(totals.total_ms),
          detail + " Priming is not counted."};
}

}  // namespace netlist
