#include "netlist/io/report/answers.h"

#include <fmt/core.h>

#include <algorithm>

#include "netlist/core/geometry/shapes.h"
#include "netlist/physics/figures/deliveries.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;
using Tone = PlainAnswer::Tone;

std::string millimetres(Length length) { return decimal_text(mixgraph::fraction(length, 1000), 4); }

std::string even_splits_text(const Netlist& chip) {
  Rational furthest;
  bool is_exact = true;
  for (const Delivery& delivery : deliveries(chip)) {
    for (const Reading& reading : delivery.readings) {
      if (chip.in_shares && chip.fluids[reading.index].is_buffer) continue;
      furthest = std::max<Rational>(furthest, abs(reading.error()));
      is_exact = is_exact && reading.achieved == reading.requested;
    }
  }
  if (is_exact) return "With even splits, every target is exactly what was asked.";
  return fmt::format("With even splits, the furthest target is {}% from what was asked.",
                     decimal_text(furthest * 100, 2));
}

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
  for (const Substrate substrate : {Substrate::slide, Substrate::double_slide, Substrate::wafer_100,
                                    Substrate::plate, Substrate::wafer_150}) {
    technology.substrate = substrate;
    if (substrate_area(technology)
            ->has_room_for(chip.size.x - 2 * technology.margin,
                           chip.size.y - 2 * technology.margin)) {
      return fmt::format("It would fit on {}.", substrate_text(substrate));
    }
  }
  return "As it is laid out, it fits no slide, plate or wafer up to 150 mm.";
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

PlainAnswer tolerance_answer(const Netlist& chip, const Margins& margins) {
  const std::string detail = even_splits_text(chip) + " " + verdict_text(chip, margins);
  const auto count = [&](auto is_counted) {
    return static_cast<std::size_t>(std::ranges::count_if(margins.targets, is_counted));
  };
  const auto some = [&](std::size_t targets, std::string_view one, std::string_view many) {
    if (chip.targets.size() == 1) return fmt::format("The target {} its tolerance", one);
    return fmt::format("{} of {} targets {} tolerance", targets, chip.targets.size(),
                       targets == 1 ? fmt::format("{} its", one) : fmt::format("{} their", many));
  };
  if (const std::size_t failing =
          count([](const Margin& m) { return m.holds == false && m.can_fail; });
      failing > 0) {
    return {Tone::bad, some(failing, "can leave", "can leave"), detail};
  }
  if (const std::size_t open = count([](const Margin& m) { return m.holds == false; }); open > 0) {
    return {Tone::bad, some(open, "is not proved to hold", "are not proved to hold"), detail};
  }
  if (count([](const Margin& m) { return m.holds.has_value(); }) > 0) {
    const bool is_all = count([](const Margin& m) { return !m.holds && m.worst_error > 0; }) == 0;
    return {
        Tone::good,
        is_all ? "Every target holds its tolerance" : "Every target that has a tolerance holds it",
        detail};
  }
  const bool is_known = count([](const Margin& m) { return m.tolerance.has_value(); }) > 0;
  return {Tone::plain,
          is_known ? "No tolerance was given" : "The netlist does not state a tolerance", detail};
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
