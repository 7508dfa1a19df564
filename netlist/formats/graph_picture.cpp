// The picture of the mixing graph.
#include <array>

#include "netlist/formats/palette.h"
#include "netlist/formats/pictures.h"
#include "netlist/layout/diagram.h"

namespace netlist {
namespace {

constexpr Length half_width = Diagram::half_width;
constexpr Length half_height = Diagram::half_height;

/// For each channel, how far its two ends stand from the middle of their boxes. Of two that share a
/// face of a mixer, the one that heads left stands left.
std::vector<std::array<Length, 2>> shifts_of(const Netlist& chip, const Diagram& diagram) {
  const std::size_t count = chip.channels.size();
  std::vector<std::array<Length, 2>> shifts(count);
  for (const std::size_t end : {0U, 1U}) {
    const auto heading = [&](std::size_t i) {
      const std::vector<Point>& passes = diagram.passes[i];
      if (!passes.empty()) return (end == 0 ? passes.front() : passes.back()).x;
      const Channel& channel = chip.channels[i];
      return diagram.centres[(end == 0 ? channel.to : channel.from).component].x;
    };
    std::vector<std::size_t> earlier(chip.components.size(), count);
    for (std::size_t i = 0; i < count; ++i) {
      const End own = end == 0 ? chip.channels[i].from : chip.channels[i].to;
      if (const std::size_t j = std::exchange(earlier[own.component], i); j < i) {
        shifts[j][end] = heading(j) <= heading(i) ? -10 : 10;
        shifts[i][end] = -shifts[j][end];
      }
    }
  }
  return shifts;
}

void draw_channels(const Netlist& chip, const Diagram& diagram, Text& out) {
  const std::vector<std::array<Length, 2>> shifts = shifts_of(chip, diagram);
  for (std::size_t i = 0; i < chip.channels.size(); ++i) {
    const Channel& channel = chip.channels[i];
    const Point from = diagram.centres[channel.from.component];
    const Point to = diagram.centres[channel.to.component];
    Point pen = {from.x + shifts[i][0], from.y + half_height};
    const auto curve_to = [&](Length x, Length y) {
      out.print("C{0} {1} {2} {1} {2} {3}", pen.x, (pen.y + y) / 2, x, y);
    };
    out.print(R"(<path data-from="{}" data-to="{}" d="M{} {})", channel.from.component,
              channel.to.component, pen.x, pen.y);
    for (const Point pass : diagram.passes[i]) {
      curve_to(pass.x, pass.y - half_height);
      pen = {pass.x, pass.y + half_height};
      out.print("V{}", pen.y);
    }
    curve_to(to.x + shifts[i][1], to.y - half_height);
    out.write("\"/>\n");
  }
}

}  // namespace

void draw_graph(const Netlist& chip, Text& out) {
  const Palette palette(chip);
  const Diagram diagram = make_diagram(chip);
  const std::vector<Point>& at = diagram.centres;
  out.print(R"(<svg class="graph" viewBox="0 0 {} {}">)"
            "\n",
            diagram.size.x, diagram.size.y);
  draw_channels(chip, diagram, out);
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const Colour colour = palette.of(part.holds);
    const bool is_mixer = part.kind == Kind::mixer;
    out.print(
        R"svg(<g data-part="{}" class="{}" transform="translate({} {})"><title>{}</title>)svg", c,
        name_of(part.kind), at[c].x, at[c].y, xml_text(tooltip(chip, part)));
    out.print(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"/>)", -half_width,
              -half_height, 2 * half_width, 2 * half_height, colour.hex());
    out.print(
        R"(<text y="-3" fill="{0}">{1}</text><text y="10" fill="{0}">{2}</text></g>)"
        "\n",
        colour.ink(), xml_text(shortened(is_mixer ? part.id : title_of(chip, part), 12)),
        chip.in_shares ? (is_mixer ? "" : part.id) : mixgraph::decimal_text(part.holds[0], 5));
  }
  out.write("</svg>\n");
}

}  // namespace netlist
