// The board as its run leaves it. An electrode is one unit wide, and its centre is at its
// coordinates.
#include <algorithm>

#include "mixgraph/analysis.h"
#include "netlist/checks/replay.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/model/topology.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

/// In electrodes: around the array for numbers, and on a side that has reservoirs.
constexpr double bare_border = 1.1;
constexpr double reservoir_border = 3.4;
constexpr double pixels_per_electrode = 44;
constexpr std::size_t longest_name = 11;

/// Away from the array.
Electrode outward(const Board& board, Electrode cell) {
  if (cell.x == 0 || cell.x == board.columns - 1) return {cell.x == 0 ? -1 : 1, 0};
  return {0, cell.y == 0 ? -1 : 1};
}

void draw_array(const Board& board, Printer& out) {
  out.write(R"(<g fill="#e9edf3">)");
  for (int y = 0; y < board.rows; ++y) {
    for (int x = 0; x < board.columns; ++x) {
      out.print(R"(<rect x="{:.2f}" y="{:.2f}" width=".92" height=".92" rx=".08"/>)", x - 0.46,
                y - 0.46);
    }
  }
  out.write("</g>\n");
  for (const auto [x, y] : board.broken) {
    out.print(
        R"(<path d="M{:.1f} {:.1f}l.6 .6m0 -.6l-.6 .6" stroke="#a61e1e" stroke-width=".09"><title>broken</title></path>)",
        x - 0.3, y - 0.3);
  }
  out.write(R"(<g fill="#566072" font-size=".34">)");
  for (int x = 0; x < board.columns; ++x) out.print(R"(<text x="{0}" y="-.64">{0}</text>)", x);
  for (int y = 0; y < board.rows; ++y) {
    out.print(R"(<text x="-.76" y="{:.2f}">{}</text>)", y + 0.12, y);
  }
  out.write("</g>\n");
}

void draw_reservoirs(const Netlist& chip, const Palette& palette, Printer& out) {
  const std::vector<mixgraph::Fluid> fluids = pure_fluids(chip);
  const std::vector<int> uses = reservoir_uses(chip);
  for (std::size_t r = 0; r < uses.size(); ++r) {
    const Electrode cell = chip.board().reservoirs[r];
    const Electrode way = outward(chip.board(), cell);
    const std::optional<std::uint32_t> fluid = chip.run().holds[r];
    const Colour colour = fluid ? palette.of(fluids[*fluid].value) : Colour{255, 255, 255};
    const std::string name = fluid ? chip.fluids[*fluid].name : uses[r] > 0 ? "waste" : "not used";
    const double x = cell.x + 2.15 * way.x;
    const double y = cell.y + 1.9 * way.y;
    out.print(
        R"(<g class="reservoir"><title>{}</title><path d="M{:.2f} {:.2f}L{:.2f} {:.2f}" stroke="#8b96a8" stroke-opacity=".3" stroke-width=".6"/>)",
        xml_text(name), cell.x + 0.5 * way.x, cell.y + 0.5 * way.y, x, y);
    out.print(
        R"(<rect x="{:.2f}" y="{:.2f}" width="2.2" height="1.4" rx=".4" fill="{}" stroke="#2b3445" stroke-width=".04"/>)",
        x - 1.1, y - 0.7, colour.hex());
    out.print("<text x=\"{:.2f}\" y=\"{:.2f}\" font-size=\".34\" fill=\"{}\">{}</text></g>\n", x,
              y + 0.12, colour.ink(), xml_text(abridged(name, longest_name)));
  }
}

void draw_parked(const Netlist& chip, const Palette& palette, Printer& out) {
  const checks::Replay replay = checks::replay(chip.board(), chip.run());
  const std::vector<Mixture> holds = contents(replay.graph, pure_fluids(chip));
  out.write(R"(<g class="parked" stroke-width=".04" font-size=".32">)");
  for (const checks::BoardDroplet& droplet : replay.frames.back().droplets) {
    const auto target = std::ranges::find(chip.run().targets, droplet.cell, &ParkedTarget::cell);
    const bool is_waste = target == chip.run().targets.end();
    const std::string name = is_waste ? "waste" : chip.targets[target->target].name;
    const auto [x, y] = droplet.cell;
    out.print(
        R"(<g><title>{} at {}</title><circle cx="{}" cy="{}" r=".42" fill="{}" stroke="#2b3445"{}/>)",
        xml_text(name), cell_text(droplet.cell), x, y, palette.of(holds[droplet.source]).hex(),
        is_waste ? R"( stroke-dasharray=".1" opacity=".5")" : "");
    out.print("<text x=\"{}\" y=\"{:.2f}\" {}>{}</text></g>\n", x, y + 0.8,
              is_waste ? R"(fill="#566072")" : R"(fill="#1c2330" font-weight="bold")",
              xml_text(abridged(name, longest_name)));
  }
  out.write("</g>\n");
}

}  // namespace

void draw_board(const Netlist& chip, Printer& out) {
  const Board& board = chip.board();
  const auto border = [&](Electrode side) {
    const auto is_there = [&](Electrode cell) { return outward(board, cell) == side; };
    return std::ranges::any_of(board.reservoirs, is_there) ? reservoir_border : bare_border;
  };
  const double width = border({-1, 0}) + board.columns - 1 + border({1, 0});
  const double height = border({0, -1}) + board.rows - 1 + border({0, 1});
  out.print(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"board\" width=\"{:.0f}\" "
      "height=\"{:.0f}\" viewBox=\"{:.1f} {:.1f} {:.1f} {:.1f}\" "
      "font-family=\"sans-serif\" text-anchor=\"middle\" style=\"background:#fff\">\n",
      width * pixels_per_electrode, height * pixels_per_electrode, -border({-1, 0}),
      -border({0, -1}), width, height);
  const Palette palette(chip);
  draw_reservoirs(chip, palette, out);
  draw_array(board, out);
  draw_parked(chip, palette, out);
  out.write("</svg>\n");
}

}  // namespace netlist
