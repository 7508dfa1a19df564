// The sections of a run on a board.
#include "mixgraph/analysis.h"
#include "netlist/checks/replay.h"
#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/io/report/html.h"
#include "netlist/io/report/sections.h"
#include "netlist/model/topology.h"
#include "netlist/text/json.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

/// As board.js has them: a unit droplet, a double one, and one that is stretched across or down.
int shape_of(const checks::BoardDroplet& droplet) {
  if (droplet.ends) return (*droplet.ends)[0].y == droplet.cell.y ? 2 : 3;
  return droplet.is_double ? 1 : 0;
}

/// The droplets are those that the electrodes make, and not those that were planned.
void write_board_run(const Netlist& chip, const Palette& palette, JsonWriter& out) {
  const checks::Replay replay = checks::replay(chip.board(), chip.run());
  out.begin_object().member("frameMs", chip.board().frame_ms).key("liquids").begin_list();
  for (const Mixture& holds : contents(replay.graph, pure_fluids(chip))) {
    out.tuple(palette.of(holds).hex(), contents_text(chip, holds));
  }
  out.end().key("pauses").begin_object();
  for (const Pause& pause : pauses_of(chip)) out.member(std::to_string(pause.after), pause.action);
  out.end().key("frames").begin_list();
  for (const checks::Snapshot& frame : replay.frames) {
    out.begin_list();
    for (const checks::BoardDroplet& droplet : frame.droplets) {
      out.tuple(droplet.cell.x, droplet.cell.y, droplet.source, shape_of(droplet));
    }
    out.end();
  }
  out.end().end();
}

}  // namespace

void write_board_player(const Page& page) {
  const auto& [chip, figures, palette, out] = page;
  out.print("<div class=\"stage\" data-run=\"{}\">\n", xml_text(json_text([&](JsonWriter& json) {
              write_board_run(page.chip, page.palette, json);
            })));
  draw_board(chip, out);
  out.write("</div><ul class=\"key\">");
  for (const auto& [colour, text] : palette.legend()) {
    out.print("<li>{}</li>", (Html::swatch(colour) + text).markup());
  }
  out.write("</ul>");
}

void write_reservoirs(const Page& page) {
  const auto& [chip, figures, palette, out] = page;
  const std::vector<mixgraph::Fluid> fluids = pure_fluids(chip);
  const std::vector<int> uses = reservoir_uses(chip);
  const bool by_hand =
      std::ranges::any_of(chip.fluids, [](const Fluid& fluid) { return fluid.predilution != 1; });
  Table table("reservoirs", "What to load, and where",
              fmt::format("Start with an empty array. Fill each reservoir that has a fluid, which "
                          "then holds {} droplets, and leave the others empty.",
                          chip.board().reservoir_droplets),
              {{"Reservoir"},
               {"Fluid"},
               {"Concentration"},
               {"First, by hand", by_hand},
               {"Droplets in all"}},
              out);
  // A board does not state its volumes. This fills any reservoir several times.
  constexpr int reservoir_ul = 100;
  for (std::size_t r = 0; r < uses.size(); ++r) {
    const std::string place = reservoir_text(chip.board(), r);
    if (const std::optional<std::uint32_t> f = chip.run().holds[r]) {
      const Fluid& fluid = chip.fluids[*f];
      table.add({}, {place, Html::swatch(palette.of(fluids[*f].value)) + fluid.name,
                     strength_of(chip, fluid), recipe_text(chip, fluid, reservoir_ul),
                     std::to_string(uses[r])});
    } else {
      table.add({}, {place,
                     Html::styled("again", uses[r] > 0 ? "empty, for waste" : "not used"),
                     {},
                     {},
                     uses[r] > 0 ? std::to_string(uses[r]) : ""});
    }
  }
}

void write_pauses(const Page& page) {
  const auto& [chip, figures, palette, out] = page;
  Table table("stops", "How to play the run", playing_text(chip),
              {{"After frame"}, {"At"}, {"Do this"}}, out);
  std::vector<Pause> pauses = pauses_of(chip);
  pauses.push_back({chip.run().frames.size(), "Collect the targets."});
  for (const auto& [after, action] : pauses) {
    table.add({}, {std::to_string(after), duration_text(chip.board().frame_ms * after), action});
  }
}

}  // namespace netlist
