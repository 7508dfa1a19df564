// The picture of the mixing graph.
#include <algorithm>

#include "netlist/formats/palette.h"
#include "netlist/formats/pictures.h"
#include "netlist/layout/ordering.h"
#include "netlist/layout/slack.h"
#include "netlist/wiring.h"

namespace netlist {
namespace {

constexpr Length slot = 96;
constexpr Length row_height = 64;
constexpr Length half_width = 42;
constexpr Length half_height = 16;

/// The centre of each component, and last the size of the picture.
std::vector<Point> arrange(const Netlist& chip) {
  const Wiring wiring = wiring_of(chip);
  const mixgraph::MixingGraph graph = graph_of(chip, wiring);
  const std::size_t count = graph.nodes.size();
  std::vector<Link> links;
  std::vector<Gap> gaps;
  for (mixgraph::NodeId id = 0; id < count; ++id) {
    for (const mixgraph::NodeId source : graph.nodes[id].sources()) {
      links.push_back({source, id});
      gaps.push_back({source, id, 1});
    }
  }
  const std::vector<Length> layers = first_positions(count, gaps);
  std::vector<Row> rows(static_cast<std::size_t>(std::ranges::max(layers)) + 1, {{}, slot});
  for (mixgraph::NodeId id = 0; id < count; ++id) rows[static_cast<std::size_t>(layers[id])].members.push_back(id);
  Length width = 0;
  for (const Row& row : rows) width = std::max(width, (std::ssize(row.members) + 1) * slot);
  const std::vector<Length> centres = order_rows(count, links, rows, width, 18);
  // Wide graphs get taller rows, so that their links can be told apart.
  const Length pitch = std::max(row_height, width / 4 / std::ssize(rows));
  std::vector<Point> points(count);
  for (std::size_t id = 0; id < count; ++id) {
    points[wiring.order[id]] = {centres[id], layers[id] * pitch + row_height / 2};
  }
  points.push_back({width, (std::ssize(rows) - 1) * pitch + row_height});
  return points;
}

}  // namespace

void draw_graph(const Netlist& chip, Text& out) {
  const Palette palette(chip);
  const std::vector<Point> at = arrange(chip);
  out.print(R"(<svg class="graph" viewBox="0 0 {} {}">)"
            "\n",
            at.back().x, at.back().y);
  for (const Channel& channel : chip.channels) {
    const auto shifted = [&](End end) {
      const bool is_mixer = chip.components[end.component].kind == Kind::mixer;
      return at[end.component].x + (is_mixer ? 20 * static_cast<Length>(end.port % 2) - 10 : 0);
    };
    const Length top = at[channel.from.component].y + half_height;
    const Length bottom = at[channel.to.component].y - half_height;
    out.print(R"(<path data-from="{0}" data-to="{1}" d="M{2} {3}C{2} {4} {5} {4} {5} {6}"/>)"
              "\n",
              channel.from.component, channel.to.component, shifted(channel.from), top,
              (top + bottom) / 2, shifted(channel.to), bottom);
  }
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    const Component& part = chip.components[c];
    const Colour colour = palette.of(part.holds);
    const bool is_mixer = part.kind == Kind::mixer;
    out.print(R"svg(<g data-part="{}" class="{}" transform="translate({} {})"><title>{}</title>)svg", c,
              name_of(part.kind), at[c].x, at[c].y, xml_text(tooltip(chip, part)));
    out.print(R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"/>)", -half_width, -half_height,
              2 * half_width, 2 * half_height, colour.hex());
    out.print(R"(<text y="-3" fill="{0}">{1}</text><text y="10" fill="{0}">{2}</text></g>)"
              "\n",
              colour.ink(), xml_text(shortened(is_mixer ? part.id : title_of(chip, part), 12)),
              chip.in_shares ? (is_mixer ? "" : part.id) : mixgraph::decimal_text(part.holds[0], 5));
  }
  out.write("</svg>\n");
}

}  // namespace netlist
