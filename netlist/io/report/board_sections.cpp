// The sections of a run on a board.
#include "mixgraph/analysis.h"
#include "netlist/checks/replay.h"
#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/pictures/pictures.h"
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
void write_board_run(const Netlist& chip, const Bench& bench, const Palette& palette,
                     JsonWriter& out) {
  const checks::Replay replay = checks::replay(chip.board(), chip.run());
  out.begin_object().member("frameMs", chip.board().frame_ms);
  out.list("liquids", contents(replay.graph, pure_fluids(chip)), [&](const Mixture& holds) {
    return std::array{palette.of(holds).hex(), contents_text(chip, holds)};
  });
  out.key("pauses").begin_object();
  for (const Halt& halt : bench.halts) {
    if (!halt.chores.empty()) out.member(std::to_string(halt.after), halt_steps(chip, halt));
  }
  out.end().key("fileEnds").begin_list();
  for (const Halt& halt : bench.halts) {
    if (bench.has_files) out.value(halt.after);
  }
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

void Page::write_board_player() const {
  out.print("<figure class=\"stage\" data-run=\"{}\">\n", xml_text(json_text([&](JsonWriter& json) {
              write_board_run(chip, *figures.run, palette, json);
            })));
  draw_board(chip, figures, Key::none, out);
  out.write("</figure>");
}

void Page::write_checklist() const {
  out.write(R"(<section id="steps"><h2>At the bench</h2>)");
  for (const std::string& way : playing_text(chip, *figures.run)) {
    out.print("<p class=\"note\">{}</p>\n", xml_text(way));
  }
  out.write("<ol class=\"steps\">\n");
  for (const auto& [after, text] : checklist(chip, *figures.run)) {
    out.print(
        "<li><label><input type=\"checkbox\" data-frame=\"{}\"><span>{}</span></label></li>\n",
        after, xml_text(text));
  }
  out.write("</ol></section>\n");
}

}  // namespace netlist
