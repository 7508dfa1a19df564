// What the report opens with: the verdict, whether the chip fits, and how long it runs.
#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "netlist/figures/phrases.h"
#include "netlist/io/report/sections.h"
#include "netlist/model/shapes.h"
#include "netlist/text/unicode.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

using mixgraph::decimal_text;

struct Answer {
  /// Green or red, if it is good or bad news.
  std::optional<bool> is_good;
  std::string headline;
  std::string detail;
};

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
  Technology technology = chip.technology();
  const Point inner{chip.layout().size.x - 2 * technology.margin,
                    chip.layout().size.y - 2 * technology.margin};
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

Answer fit_answer(const Netlist& chip) {
  const Technology& technology = chip.technology();
  const std::string size = fmt::format("{} × {} mm", millimetres(chip.layout().size.x),
                                       millimetres(chip.layout().size.y));
  const std::string state = chip.is<Routed>()
                                ? "It is routed and balanced."
                                : fmt::format(
                                      "It is placed{} but not routed: it has no channels to make "
                                      "yet, and our own router changes its size.",
                                      mixer_resistance(chip) ? " and balanced," : "");
  std::string limit;
  if (technology.substrate) limit = "on " + substrate_text(*technology.substrate);
  for (const auto& [name, most] :
       {std::pair("width", technology.max_width), std::pair("height", technology.max_height)}) {
    if (!most) continue;
    limit +=
        fmt::format("{}in a {} of {} mm", limit.empty() ? "" : " and ", name, millimetres(*most));
  }
  if (limit.empty()) {
    return {std::nullopt, "The chip is " + size,
            fmt::format("No size limit was set. {} {}",
                        chip.is<Routed>() ? smallest_substrate_text(chip) : "", state)};
  }
  const bool fits = check_fit(chip, technology).empty();
  return {fits, fmt::format("The chip {} {}", fits ? "fits" : "does not fit", limit),
          fmt::format("{} {}", outline_of(chip).is_round ? "" : "It is " + size + ".", state)};
}

Answer inlets_answer(const Netlist& chip) {
  const auto inlets = std::ranges::count(chip.components, Kind::dispenser, &Component::kind);
  const bool has_upper = chip.layout().upper_tracks() > 0;
  Answer answer{std::nullopt,
                fmt::format("It has {} {} and {}", inlets, inlets == 1 ? "inlet" : "inlets",
                            has_upper ? "two layers" : "one layer"),
                "Each inlet needs a pump and a timed source of droplets."};
  std::set<std::size_t> unmixed;
  Parts idle;
  for (const Channel& channel : chip.channels) {
    const Component& end = chip.components[channel.to.component];
    if (chip.components[channel.from.component].kind != Kind::dispenser ||
        end.kind != Kind::reservoir) {
      continue;
    }
    idle.push_back(channel.from.component);
    unmixed.insert(end.label);
  }
  if (idle.empty()) return answer;
  std::vector<std::string> names(unmixed.size());
  std::ranges::transform(unmixed, names.begin(),
                         [&](std::size_t t) { return chip.targets[t].name; });
  answer.detail += fmt::format(
      " What goes unmixed to {} needs no chip: pipette it, and leave out the {} of {}.",
      some_of(names), idle.size() == 1 ? "pump" : "pumps", shortened(ids_of(chip, idle), 80));
  return answer;
}

Answer run_answer(const Netlist& chip, const Bench& bench) {
  const Board& board = chip.board();
  const auto counted = [](std::size_t count, std::string_view thing) {
    return count > 1 ? fmt::format("{} {}s", count, thing)
                     : fmt::format("{} {}", count == 0 ? "no" : "one", thing);
  };
  std::string halts = counted(chip.run().stops(), "stop") + " to pipette";
  if (bench.has_files) {
    halts = fmt::format("{} of OpenDrop's controller, or over a cable with {}",
                        counted(bench.halts.size(), "halt"), counted(chip.run().stops(), "stop"));
  }
  return {
      std::nullopt,
      fmt::format("The run takes {}, with {}", duration_text(chip.run().playing_ms(board)), halts),
      fmt::format("It has {} frames on {} of {} by {} electrodes. No run of this graph has fewer "
                  "than {}. The time that you take in between is not counted.",
                  chip.run().frames.size(), board.preset.empty() ? "an array" : "OpenDrop's array",
                  board.columns, board.rows, chip.run().lower_bound)};
}

Answer time_answer(const Netlist& chip, const Totals& totals) {
  std::string detail = "That is one cycle: each inlet gives one droplet, and each outlet gets one.";
  if (chip.layout().cycles > 1) {
    detail = fmt::format(
        "In a cycle, each inlet gives one droplet and each outlet gets one. The {} cycles overlap: "
        "each takes {}, and one starts every {} ms.",
        chip.layout().cycles, duration_text(totals.run_ms),
        decimal_text(chip.technology().period_ms));
  }
  return {std::nullopt, "The run takes " + duration_text(totals.total_ms),
          detail + " Priming is not counted."};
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

void Page::write_answers() const {
  const auto write = [&](const Answer& answer) {
    out.print("<div class=\"answer {}\"><h2>{}</h2><p>{}</p></div>\n",
              !answer.is_good   ? "plain"
              : *answer.is_good ? "good"
                                : "bad",
              xml_text(answer.headline), xml_text(answer.detail));
  };
  const Verdict& verdict = figures.verdict;
  out.print("<div class=\"answers\" data-grade=\"{0}\" style=\"--grade:'{0}'\">\n",
            name_of(verdict.grade));
  write({verdict.holds(), verdict.headline, verdict.detail});
  if (chip.is<OnBoard>()) {
    write(run_answer(chip, *figures.run));
  } else {
    write(fit_answer(chip));
    write(inlets_answer(chip));
    write(time_answer(chip, *figures.totals));
  }
  out.write("</div>\n");
  for (const std::string& advice : verdict.advice) {
    out.print("<p class=\"warning\">{}</p>\n", xml_text(advice));
  }
}

}  // namespace netlist
