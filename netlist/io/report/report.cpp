// The page as a whole, and the order of its sections.
#include <algorithm>
#include <map>

#include "embedded/board_js.h"
#include "embedded/droplets_js.h"
#include "embedded/player_js.h"
#include "embedded/report_css.h"
#include "embedded/report_js.h"
#include "netlist/figures/phrases.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/io/report/sections.h"
#include "netlist/model/technology_keys.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

void write_opening(const Page& page) {
  const auto& [chip, figures, palette, out] = page;
  out.print("<header><h1>{}</h1>\n", xml_text(chip.name));
  page.write_answers();
  out.write("<ul class=\"notices\">");
  for (const auto* list : {&chip.summary.notices, &chip.summary.remarks}) {
    for (const std::string& sentence : *list) {
      if (std::ranges::count(figures.verdict.advice, sentence) == 0) {
        out.print("<li>{}</li>", xml_text(sentence));
      }
    }
  }
  if (!assumed_keys(chip).empty()) {
    out.write("<li>The netlist did not state these, so they are assumed:");
    for (const TechnologyKey& key : technology_keys()) {
      if (std::ranges::count(assumed_keys(chip), key.path()) == 0) continue;
      out.print(" {} {};", key.path(), xml_text(key.text(chip.technology())));
    }
    out.write(" give the real ones with --technology.</li>");
  }
  out.print("<li>{}, so try yours with dye first.</li></ul></header>\n",
            chip.is<OnBoard>()
                ? "This run keeps the rules of a model, which leaves out evaporation, and assumes "
                  "how much stays on a cell. No run from mixsynth has been played on a real board"
                : "These figures come from a model that leaves out surface tension and how "
                  "droplets are made. No chip from mixsynth has been built");
}

void write_figures(const Page& page) {
  // What each of `headline_figures` means. On a chip, {} says that it is of one cycle.
  const std::map<std::string_view, std::string_view> meanings = {
      {"mixers", "Each merges two droplets and splits the result in half."},
      {"waste", "Droplets that no target takes{}."},
      {"reactant", "Droplets of stock{}. Buffer does not count."},
      {"reactant cost", "Those droplets at the costs that the spec gives."},
      {"depth", "The most mixers that a droplet passes."},
      {"components", "Sources, mixers and ends of droplets together."},
      {"chip", "Its width and height."},
      {"channels", "Their length in all, outside the mixers."},
      {"on layer 1", "Channels that must cross others, and so use a second, upper layer."},
      {"vias", "Holes that join the two layers."},
      {"one cycle", "From the start until a cycle’s last droplet arrives."},
      {"cycles", "How often the chip repeats, to collect the volume asked."},
      {"whole run", "All cycles, which overlap."},
      {"frames", "Steps of the run. In each, every droplet stays or moves by one electrode."},
      {"fewest possible", "No run of this graph on this board has fewer frames."},
      {"stops", "How often you must refill a reservoir, empty one or collect a target."},
      {"playing time", "All frames, without the stops."},
      {"carrier", "Oil to fill the chip once and to keep every pump running."},
  };
  const auto& [chip, figures, palette, out] = page;
  const bool is_optimal = chip.summary.status == mixgraph::Status::optimal;
  out.print(
      "<section id=\"figures\"><h2>The design in figures</h2>\n<p>The graph is {}. {}</p>\n<dl>\n",
      proof_text(chip.summary),
      is_optimal ? "That is proved."
                 : "“Feasible” means that it does the job, as an exact check shows, but that a "
                   "better graph may exist. No graph can go below a lower bound.");
  for (const auto& [name, value] : headline_figures(chip, figures)) {
    out.print(
        "<div><dt>{}</dt><dd>{}</dd><dd class=\"note\">{}</dd></div>\n", name, value,
        fmt::format(fmt::runtime(meanings.at(name)), chip.is<OnBoard>() ? "" : " in a cycle"));
  }
  out.write("</dl></section>\n");
}

/// The picture stands first in a narrow window, and to the right of the tables in a wide one.
constexpr std::string_view from_picture_to_tables = "</section>\n<div class=\"tables\">\n";

void write_chip_and_tables(const Page& page) {
  const auto& [chip, figures, palette, out] = page;
  out.write("<section class=\"picture\"><h2>The chip</h2><figure>\n");
  draw_chip(chip, Key::none, out);
  out.write("</figure>");
  page.write_droplet_run();
  out.write("<ul class=\"key\">");
  for (const auto& [symbol, text] : key_of(chip)) {
    out.print(R"(<li><svg viewBox="0 0 26 20" aria-hidden="true">{}</svg>{}</li>)", symbol,
              xml_text(text));
  }
  out.print("</ul>{}", from_picture_to_tables);
  page.write_collecting();
  page.write_fluids();
  page.write_inlets();
  page.write_ports();
}

void write_board_and_tables(const Page& page) {
  page.out.write("<section class=\"picture\"><h2>The run</h2>\n");
  page.write_board_player();
  page.out.write(from_picture_to_tables);
  page.write_reservoirs();
  page.write_checklist();
  page.write_collecting();
  page.write_shares_used();
}

}  // namespace

void write_html(const Netlist& chip, const Figures& figures, std::ostream& stream) {
  Printer out(stream);
  const Page page{chip, figures, Palette(chip), out};
  out.print(
      "<!DOCTYPE html>\n<html lang=\"en\"><head><meta charset=\"utf-8\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{}</title>\n<style>\n{}</style></head><body{}>\n",
      xml_text(chip.name), embedded::report_css, chip.is<OnBoard>() ? " class=\"bench\"" : "");
  write_opening(page);

  out.write("<main><div class=\"pair\">\n");
  (chip.is<OnBoard>() ? write_board_and_tables : write_chip_and_tables)(page);

  out.write("</div></div>\n<div class=\"pair\">\n");
  out.write("<section class=\"picture\"><h2>The mixing graph</h2><figure>\n");
  draw_graph(chip, out);
  out.print("</figure>{}", from_picture_to_tables);
  page.write_simulated_run();
  page.write_spreads();
  page.write_fragility();
  page.write_readings();
  write_figures(page);
  out.print("</div></div></main>\n<script>\n{}", embedded::report_js);
  if (!chip.is<Placed>()) {
    out.print("{}{}", embedded::player_js,
              chip.is<OnBoard>() ? embedded::board_js : embedded::droplets_js);
  }
  out.write("</script></body></html>\n");
}

}  // namespace netlist
