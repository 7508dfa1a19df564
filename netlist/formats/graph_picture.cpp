// The picture of the mixing graph.
#include <algorithm>
#include <cmath>
#include <map>

#include "netlist/formats/palette.h"
#include "netlist/formats/pictures.h"
#include "netlist/layout/islands.h"
#include "netlist/layout/ordering.h"
#include "netlist/layout/slack.h"
#include "netlist/wiring.h"

namespace netlist {
namespace {

constexpr Length slot = 96;
constexpr Length row_height = 64;
constexpr Length half_width = 42;
constexpr Length half_height = 16;

/// A part of the graph that hangs together, with its own numbering.
struct Island {
  std::vector<std::uint32_t> components;
  std::vector<Link> links;
  std::vector<Point> centres;
  Point size;
};

std::vector<Island> islands_of(const Netlist& chip) {
  Islands joined(chip.components.size());
  for (const Channel& channel : chip.channels) {
    joined.join(channel.from.component, channel.to.component);
  }
  std::vector<Island> islands;
  std::map<std::uint32_t, std::size_t> index;
  std::vector<std::uint32_t> number(chip.components.size());
  for (const std::uint32_t c : wiring_of(chip).order) {
    const std::size_t own = index.try_emplace(joined.of(c), index.size()).first->second;
    islands.resize(index.size());
    number[c] = static_cast<std::uint32_t>(islands[own].components.size());
    islands[own].components.push_back(c);
  }
  for (const Channel& channel : chip.channels) {
    islands[index[joined.of(channel.from.component)]].links.push_back(
        {number[channel.from.component], number[channel.to.component]});
  }
  return islands;
}

void arrange(Island& island) {
  const std::size_t count = island.components.size();
  std::ranges::stable_sort(island.links, {}, &Link::to);
  std::vector<Gap> gaps;
  gaps.reserve(island.links.size());
  for (const Link& link : island.links) gaps.push_back({link.from, link.to, 1});
  const std::vector<Length> layers = first_positions(count, gaps);
  std::vector<Row> rows(static_cast<std::size_t>(std::ranges::max(layers)) + 1, {{}, slot});
  for (std::uint32_t id = 0; id < count; ++id) {
    rows[static_cast<std::size_t>(layers[id])].members.push_back(id);
  }
  Length width = 0;
  for (const Row& row : rows) width = std::max(width, std::ssize(row.members) * slot + slot / 4);
  const std::vector<Length> centres = order_rows(count, island.links, rows, width, 18);
  // Wide graphs get taller rows, so that their links can be told apart.
  const Length pitch = std::max(row_height, width / 3 / std::ssize(rows));
  for (std::size_t id = 0; id < count; ++id) {
    island.centres.push_back({centres[id], layers[id] * pitch + row_height / 2});
  }
  island.size = {width, (std::ssize(rows) - 1) * pitch + row_height};
}

/// The centre of each component, and last the size of the picture. Islands stand on shelves,
/// tallest first.
std::vector<Point> arrange(const Netlist& chip) {
  std::vector<Island> islands = islands_of(chip);
  double area = 0;
  for (Island& island : islands) {
    arrange(island);
    area += static_cast<double>(island.size.x) * static_cast<double>(island.size.y);
  }
  std::ranges::stable_sort(islands, std::greater(),
                           [](const Island& island) { return island.size.y; });
  const auto shelf =
      std::max(static_cast<Length>(1.2 * std::sqrt(area)), std::min(8 * slot, islands[0].size.y));
  std::vector<Point> points(chip.components.size());
  Point corner;
  Point size;
  for (const Island& island : islands) {
    if (corner.x > 0 && corner.x + island.size.x > shelf) corner = {0, size.y};
    for (std::size_t i = 0; i < island.centres.size(); ++i) {
      points[island.components[i]] = {corner.x + island.centres[i].x,
                                      corner.y + island.centres[i].y};
    }
    corner.x += island.size.x;
    size = {std::max(size.x, corner.x), std::max(size.y, corner.y + island.size.y)};
  }
  points.push_back(size);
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
