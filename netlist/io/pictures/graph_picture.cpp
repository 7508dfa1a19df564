// The picture of the mixing graph.
#include <utility>

#include "netlist/io/pictures/diagram.h"
#include "netlist/io/pictures/palette.h"
#include "netlist/io/pictures/pictures.h"
#include "netlist/model/graphs.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

constexpr Length half_width = Diagram::half_width;
constexpr Length half_height = Diagram::half_height;
/// From the middle of a box, where two channels share its face.
constexpr Length port_offset = 10;

/// For each channel, the side of its source that it leaves by, and that of the box it enters.
std::pair<std::vector<int>, std::vector<int>> sides_of(const Netlist& chip,
                                                       const Diagram& diagram) {
  std::vector<LinkEnd> outlets;
  std::vector<LinkEnd> inlets;
  for (std::size_t i = 0; i < chip.channels.size(); ++i) {
    const std::uint32_t from = chip.channels[i].from.component;
    const std::uint32_t to = chip.channels[i].to.component;
    const std::vector<Point>& passes = diagram.passes[i];
    outlets.push_back({from, (passes.empty() ? diagram.centres[to] : passes.front()).x});
    inlets.push_back({to, (passes.empty() ? diagram.centres[from] : passes.back()).x});
  }
  return {untwist(chip.components.size(), outlets), untwist(chip.components.size(), inlets)};
}

void draw_channels(const Netlist& chip, const Diagram& diagram, Printer& out) {
  const auto [outlets, inlets] = sides_of(chip, diagram);
  for (std::size_t i = 0; i < chip.channels.size(); ++i) {
    const Channel& channel = chip.channels[i];
    const Point from = diagram.centres[channel.from.component];
    const Point to = diagram.centres[channel.to.component];
    Point pen = {from.x + outlets[i] * port_offset, from.y + half_height};
    const auto curve_to = [&](Length x, Length y) {
      out.print("C{0} {1} {2} {1} {2} {3}", pen.x, (pen.y + y) / 2, x, y);
    };
    out.print(R"(<path data-channel="{}" data-from="{}" data-to="{}" d="M{} {})", i,
              channel.from.component, channel.to.component, pen.x, pen.y);
    for (const Point pass : diagram.passes[i]) {
      curve_to(pass.x, pass.y - half_height);
      pen = {pass.x, pass.y + half_height};
      out.print("V{}", pen.y);
    }
    curve_to(to.x + inlets[i] * port_offset, to.y - half_height);
    out.write("\"/>\n");
  }
}

}  // namespace

void draw_graph(const Netlist& chip, Printer& out) {
  const Palette palette(chip);
  const Diagram diagram = make_diagram(chip);
  const std::vector<Point>& at = diagram.centres;
  out.print(R"(<svg class="graph" viewBox="0 0 {0} {1}" style="--height:{1}px">)"
            "\n",
            diagram.size.x, diagram.size.y);
  draw_channels(chip, diagram, out);
  const ShortNames names(chip, 12);
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const Colour colour = palette.of(part.holds);
    const bool is_mixer = part.kind == Kind::mixer;
    out.print(
        R"svg(<g data-part="{}" class="{}" transform="translate({} {})"><title>{}</title>)svg", c,
        name_of(part.kind), at[c].x, at[c].y, xml_text(tooltip(chip, part)));
    out.print(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"/>)", -half_width,
              -half_height, 2 * half_width, 2 * half_height, colour.hex());
    out.print(R"(<text y="-3" fill="{0}">{1}</text><text y="10" fill="{0}">{2}</text></g>)"
              "\n",
              colour.ink(), xml_text(names(is_mixer ? part.id : title_of(chip, part))),
              chip.in_shares ? xml_text(is_mixer ? "" : abridged(part.id, 12))
                             : mixgraph::decimal_text(part.holds[0], 5));
  }
  out.write("</svg>\n");
}

}  // namespace netlist
