#include "netlist/io/report/report.h"

#include <algorithm>
#include <array>

#include "embedded/board_js.h"
#include "embedded/droplets_js.h"
#include "embedded/player_js.h"
#include "embedded/report_css.h"
#include "embedded/report_js.h"
#include "netlist/core/text/xml.h"
#include "netlist/io/pictures/captions.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/io/report/answers.h"
#include "netlist/io/report/board_sections.h"
#include "netlist/io/report/droplet_run.h"
#include "netlist/io/report/tables.h"
#include "netlist/physics/figures/phrases.h"
#include "netlist/physics/plausibility.h"

namespace netlist {
namespace {

/// What each of `headline_figures` means.
constexpr auto meanings = std::to_array<std::pair<std::string_view, std::string_view>>({
    {"mixers", "Each merges two droplets and splits the result in half."},
    {"waste", "Droplets a cycle that no target takes."},
    {"reactant", "Droplets of stock a cycle. Buffer does not count."},
    {"reactant cost", "Those droplets at the costs that the spec gives."},
    {"depth", "The most mixers that a droplet passes."},
    {"components", "Inlets, mixers and outlets together."},
    {"chip", "Its width and height."},
    {"channels", "Their length in all, outside the mixers."},
    {"on layer 1", "Channels that must cross others, and so use a second, upper layer."},
    {"vias", "Holes that join the two layers."},
    {"one cycle", "From the start until a cycle’s last droplet arrives."},
    {"cycles", "How often the chip repeats, to collect the volume asked."},
    {"whole run", "All cycles, which overlap."},
    {"frames", "Steps of the run. In each, every droplet stays or moves by one electrode."},
    {"fewest possible", "No run of this graph on this board has fewer frames."},
    {"stops", "How often you must refill or empty a reservoir."},
    {"playing time", "All frames, without the stops."},
    {"carrier", "Oil to fill the chip once and to keep every pump running."},
});

void write_answer(const PlainAnswer& answer, Printer& out) {
  constexpr std::array<std::string_view, 3> tones = {"plain", "good", "bad"};
  out.print("<div class=\"answer {}\"><h2>{}</h2><p>{}</p></div>\n",
            tones.at(static_cast<std::size_t>(answer.tone)), xml_text(answer.headline),
            xml_text(answer.detail));
}

void write_opening(const Netlist& chip, const Margins& margins, Printer& out) {
  out.print("<header><h1>{}</h1>\n<div class=\"answers\">\n", xml_text(chip.name));
  write_answer(verdict_on(chip, margins), out);
  if (!chip.run) write_answer(fit_answer(chip), out);
  if (!chip.run) write_answer(inlets_answer(chip), out);
  write_answer(chip.run ? run_answer(chip) : time_answer(chip, totals_of(chip)), out);
  out.write("</div>\n");
  const std::vector<std::string> doubts =
      chip.run ? std::vector<std::string>() : doubts_about(chip.technology);
  for (const std::string& doubt : doubts) {
    out.print("<p class=\"warning\">{}</p>\n", xml_text(doubt));
  }
  out.write("<ul class=\"notices\">");
  for (const auto* list : {&chip.summary.notices, &chip.summary.remarks}) {
    for (const std::string& sentence : *list) {
      if (std::ranges::count(doubts, sentence) == 0) out.print("<li>{}</li>", xml_text(sentence));
    }
  }
  if (!chip.assumed.empty() && !chip.run) {
    out.write("<li>The netlist did not state these, so they are assumed:");
    for (const Setting& setting : settings_of(chip.technology)) {
      if (std::ranges::count(chip.assumed, setting.key) == 0) continue;
      out.print(" {} {};", setting.key, xml_text(setting.value));
    }
    out.write(" give the real ones with --technology.</li>");
  }
  out.write(chip.run ? "<li>This run keeps the rules of a model, which leaves out unequal "
                       "dispenses, residue on shared electrodes and evaporation. "
                       "No run from mixsynth has been played on a real board, so try yours with "
                       "dye first.</li></ul></header>\n"
                     : "<li>These figures come from a model that leaves out surface tension and "
                       "how droplets are "
                       "made. No chip from mixsynth has been built, so try yours with dye "
                       "first.</li></ul></header>\n");
}

void write_figures(const Netlist& chip, Printer& out) {
  const bool is_optimal = chip.summary.status == mixgraph::Status::optimal;
  out.print(
      "<section id=\"figures\"><h2>The design in figures</h2>\n<p>The graph is {}. {}</p>\n<dl>\n",
      proof_text(chip.summary),
      is_optimal ? "That is proved."
                 : "“Feasible” means that it does the job, as an exact check shows, but that a "
                   "better graph "
                   "may exist. No graph can go below a lower bound.");
  for (const auto& [name, value] : headline_figures(chip)) {
    const auto* const entry =
        std::ranges::find(meanings, name, [](const auto& each) { return each.first; });
    out.print("<div><dt>{}</dt><dd>{}</dd><dd class=\"note\">{}</dd></div>\n", name, value,
              entry == meanings.end() ? "" : entry->second);
  }
  out.write("</dl></section>\n");
}

void begin_picture(std::string_view heading, Printer& out) {
  out.print("<section class=\"picture\"><h2>{}</h2><figure>\n", heading);
}

/// The picture stands first in a narrow window, and to the right of the tables in a wide one.
void begin_tables(Printer& out) { out.write("</section>\n<div class=\"tables\">\n"); }

void write_chip_and_tables(const Netlist& chip, const Palette& palette, const Margins& margins,
                           Printer& out) {
  const Totals totals = totals_of(chip);
  begin_picture("The chip", out);
  draw_chip(chip, Key::none, out);
  out.write("</figure>");
  if (is_routed(chip)) write_droplet_run(chip, palette, out);
  out.write("<ul class=\"key\">");
  for (const auto& [symbol, text] : key_of(chip)) {
    out.print(R"(<li><svg viewBox="0 0 26 20" aria-hidden="true">{}</svg>{}</li>)", symbol,
              xml_text(text));
  }
  out.write("</ul>");
  begin_tables(out);
  write_collecting(chip, palette, margins, out);
  write_fluids(chip, totals, out);
  write_inlets(chip, palette, totals, out);
  if (is_routed(chip)) write_ports(chip, out);
}

void write_board_and_tables(const Netlist& chip, const Palette& palette, const Margins& margins,
                            Printer& out) {
  out.write("<section class=\"picture\"><h2>The run</h2>\n");
  write_board_player(chip, palette, out);
  begin_tables(out);
  write_reservoirs(chip, palette, out);
  write_pauses(chip, out);
  write_collecting(chip, palette, margins, out);
}

}  // namespace

void write_html(const Netlist& chip, std::ostream& stream) {
  const Palette palette(chip);
  const Margins margins = margins_of(chip, chip.technology.split_error);
  Printer out(stream);
  out.print(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{}</title>\n<style>\n{}</style></head><body>\n",
      xml_text(chip.name), embedded::report_css);
  write_opening(chip, margins, out);

  out.write("<main><div class=\"pair\">\n");
  (chip.run ? write_board_and_tables : write_chip_and_tables)(chip, palette, margins, out);

  out.write("</div></div>\n<div class=\"pair\">\n");
  begin_picture("The mixing graph", out);
  draw_graph(chip, out);
  out.write("</figure>");
  begin_tables(out);
  if (!chip.run) write_simulated_run(chip, out);
  write_spreads(chip, margins, out);
  if (!chip.run) write_fragility(chip, out);
  write_readings(chip, out);
  write_figures(chip, out);
  out.print("</div></div></main>\n<script>\n{}", embedded::report_js);
  if (chip.run || is_routed(chip)) {
    out.print("{}{}", embedded::player_js, chip.run ? embedded::board_js : embedded::droplets_js);
  }
  out.write("</script></body></html>\n");
}

}  // namespace netlist
