// The board as its run leaves it. An electrode is one unit wide, and its centre is at its
// coordinates.
#include <algorithm>

#include "netlist/figures/phrases.h"
#include "netlist/io/formats/instructions.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/model/topology.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

/// In electrodes: around the array for numbers, and on a side that has reservoirs.
constexpr double bare_border = 1.1;
constexpr double reservoir_border = 3.4;
constexpr double pixels_per_electrode = 44;
/// In characters: on a reservoir, and for each electrode of the width in a line of the key.
constexpr std::size_t longest_name = 9;
constexpr double key_characters = 4.5;
constexpr double key_line = 0.55;

/// Away from the array.
Electrode outward(const Board& board, Electrode cell) {
  if (cell.x == 0 || cell.x == board.columns - 1) return {cell.x == 0 ? -1 : 1, 0};
  return {0, cell.y == 0 ? -1 : 1};
}

/// Of the reservoir that serves a cell.
std::pair<double, double> reservoir_centre(const Board& board, Electrode cell) {
  const Electrode way = outward(board, cell);
  return {cell.x + 2.15 * way.x, cell.y + 1.9 * way.y};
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
  out.write(R"(<g fill="#566072" font-size=".4">)");
  for (int x = 0; x < board.columns; ++x) out.print(R"(<text x="{0}" y="-.64">{0}</text>)", x);
  for (int y = 0; y < board.rows; ++y) {
    out.print(R"(<text x="-.76" y="{:.2f}">{}</text>)", y + 0.12, y);
  }
  out.write("</g>\n");
}

void draw_reservoirs(const Netlist& chip, const Bench& bench, const Palette& palette,
                     Printer& out) {
  const std::vector<mixgraph::Fluid> fluids = pure_fluids(chip);
  for (std::size_t r = 0; r < bench.reservoirs.size(); ++r) {
    const Electrode cell = chip.board().reservoirs[r];
    const Electrode way = outward(chip.board(), cell);
    const std::optional<std::uint32_t> fluid = chip.run().holds[r];
    const Colour colour = fluid ? palette.of(fluids[*fluid].value) : Colour{255, 255, 255};
    const std::string name = use_text(chip, bench, r);
    const auto [x, y] = reservoir_centre(chip.board(), cell);
    out.print(
        R"(<g class="reservoir"><title>{}</title><path d="M{:.2f} {:.2f}L{:.2f} {:.2f}" stroke="#8b96a8" stroke-opacity=".3" stroke-width=".6"/>)",
        xml_text(name), cell.x + 0.5 * way.x, cell.y + 0.5 * way.y, x, y);
    out.print(
        R"(<rect x="{:.2f}" y="{:.2f}" width="2.2" height="1.4" rx=".4" fill="{}" stroke="#2b3445" stroke-width=".04"/>)",
        x - 1.1, y - 0.7, colour.hex());
    out.print(
        R"(<g fill="{1}"><text x="{0:.2f}" y="{2:.2f}" font-size=".6" font-weight="bold">{3}</text><text x="{0:.2f}" y="{4:.2f}" font-size=".38">{5}</text></g></g>)",
        x, colour.ink(), y - 0.05, reservoir_letter(r), y + 0.45,
        xml_text(abridged(name, longest_name)));
  }
}

/// A droplet that was collected is an unseen mark on its reservoir, which can still be selected.
void draw_endings(const Netlist& chip, const Figures& figures, const Palette& palette,
                  Printer& out) {
  out.write(R"(<g class="parked" stroke-width=".04" font-size=".5" font-weight="bold">)");
  for (const Electrode cell : chip.run().frames.back().on) {
    if (std::ranges::count(chip.run().targets, cell, &ParkedTarget::cell) > 0) continue;
    out.print(
        R"(<circle cx="{}" cy="{}" r=".38" fill="#cfd5df" stroke="#566072" stroke-dasharray=".1"><title>waste</title></circle>)",
        cell.x, cell.y);
  }
  for (int number = 0; const WellFigures& well : figures.wells) {
    ++number;
    for (const std::uint32_t outlet : well.outlets) {
      const checks::Ending& ending = figures.run->endings[outlet];
      const Mixture& holds = chip.components[outlet].holds;
      out.print(R"(<g data-part="{}"><title>{}, from {}: {}</title>)", outlet,
                xml_text(name_of(chip, well)), ending_text(ending),
                xml_text(contents_text(chip, holds)));
      if (ending.pickup) {
        const auto [x, y] = reservoir_centre(chip.board(), ending.cell);
        out.print(R"(<circle cx="{:.2f}" cy="{:.2f}" r=".7" fill="none"/>)", x, y);
      } else {
        const Colour colour = palette.of(holds);
        out.print(
            R"(<circle cx="{0}" cy="{1}" r=".48" fill="{2}" stroke="#2b3445"/><text x="{0}" y="{1}" dy=".18" fill="{3}">{4}</text>)",
            ending.cell.x, ending.cell.y, colour.hex(), colour.ink(), number);
      }
      out.write("</g>\n");
    }
  }
  out.write("</g>\n");
}

std::vector<std::string> board_key(const Netlist& chip, const Figures& figures) {
  std::vector<std::string> lines;
  lines.reserve(chip.run().holds.size() + figures.wells.size());
  for (std::size_t r = 0; r < chip.run().holds.size(); ++r) {
    lines.push_back(reservoir_letter(r) + ": " + use_text(chip, *figures.run, r));
  }
  for (int number = 0; const WellFigures& well : figures.wells) {
    lines.push_back(fmt::format("{}: {}, from {}", ++number, name_of(chip, well),
                                ending_text(figures.run->endings[well.outlets[0]])));
  }
  return lines;
}

}  // namespace

void draw_board(const Netlist& chip, const Figures& figures, Key key, Printer& out) {
  const Board& board = chip.board();
  const auto border = [&](Electrode side) {
    const auto is_there = [&](Electrode cell) { return outward(board, cell) == side; };
    return std::ranges::any_of(board.reservoirs, is_there) ? reservoir_border : bare_border;
  };
  const double width = border({-1, 0}) + board.columns - 1 + border({1, 0});
  const std::vector<std::string> lines =
      key == Key::beside ? board_key(chip, figures) : std::vector<std::string>();
  double bottom = board.rows - 1 + border({0, 1});
  const double height = border({0, -1}) + bottom + key_line * static_cast<double>(lines.size());
  out.print(
      "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"board\" width=\"{:.0f}\" "
      "height=\"{:.0f}\" viewBox=\"{:.1f} {:.1f} {:.1f} {:.1f}\" "
      "font-family=\"sans-serif\" text-anchor=\"middle\" style=\"background:#fff\">\n",
      width * pixels_per_electrode, height * pixels_per_electrode, -border({-1, 0}),
      -border({0, -1}), width, height);
  const Palette palette(chip);
  draw_reservoirs(chip, *figures.run, palette, out);
  draw_array(board, out);
  draw_endings(chip, figures, palette, out);
  for (const std::string& text : lines) {
    out.print(R"(<text x="{:.2f}" y="{:.2f}" font-size=".38" text-anchor="start">{}</text>)",
              0.3 - border({-1, 0}), (bottom += key_line) - 0.3,
              xml_text(abridged(text, static_cast<std::size_t>(key_characters * width))));
  }
  out.write("</svg>\n");
}

}  // namespace netlist
