// Lays the mixing graph out in rows by the flow, and draws it.
#include <algorithm>
#include <cmath>
#include <map>
#include <ranges>
#include <utility>

#include "netlist/io/pictures/pictures.h"
#include "netlist/model/graphs.h"
#include "netlist/model/topology.h"
#include "netlist/text/unicode.h"

namespace netlist {
namespace {

constexpr Length slot = 96;
constexpr Length pass_slot = 12;
constexpr Length row_height = 64;
/// For each link, on average. It keeps the size of a picture in proportion to its graph's.
constexpr Length most_passes = 8;
constexpr Length half_width = Diagram::half_width;
constexpr Length half_height = Diagram::half_height;
/// From the middle of a box, where two channels share its face.
constexpr Length port_offset = 10;

/// A part of the graph that hangs together. Its vertices are its components, and then its passes.
struct Island {
  std::vector<std::uint32_t> components;
  /// For each link.
  std::vector<std::size_t> channels;
  std::vector<Link> links;
  /// For each pass.
  std::vector<std::size_t> passing;
  std::vector<Point> centres;
  Point size;
};

std::vector<Island> islands_of(const Netlist& chip) {
  const std::vector<std::uint32_t> parts = connected_parts(chip);
  std::vector<Island> islands;
  std::map<std::uint32_t, std::size_t> index;
  std::vector<std::uint32_t> number(chip.components.size());
  for (const std::uint32_t c : topology_of(chip).order) {
    const std::size_t own = index.try_emplace(parts[c], index.size()).first->second;
    islands.resize(index.size());
    number[c] = static_cast<std::uint32_t>(islands[own].components.size());
    islands[own].components.push_back(c);
  }
  for (std::size_t i = 0; const Channel& channel : chip.channels) {
    Island& island = islands[index[parts[channel.from.component]]];
    island.channels.push_back(i++);
    island.links.push_back({number[channel.from.component], number[channel.to.component]});
  }
  return islands;
}

/// Each part stands below its sources, and then as near as it can to the first part that it feeds.
std::vector<Length> layers_of(const Island& island) {
  std::vector<Link> links = island.links;
  std::ranges::stable_sort(links, {}, &Link::from);
  std::vector<Length> layers(island.components.size());
  for (const auto [from, to] : links) layers[to] = std::max(layers[to], layers[from] + 1);
  std::vector<bool> is_lowered(layers.size());
  for (const auto [from, to] : links | std::views::reverse) {
    layers[from] = is_lowered[from] ? std::min(layers[from], layers[to] - 1) : layers[to] - 1;
    is_lowered[from] = true;
  }
  return layers;
}

/// Cuts each link into pieces that join neighbouring layers, unless that takes too many.
void add_passes(Island& island, std::vector<Length>& layers) {
  Length passes = 0;
  for (const auto [from, to] : island.links) passes += layers[to] - layers[from] - 1;
  if (passes > most_passes * std::ssize(island.links)) return;
  for (std::size_t i = 0; i < island.channels.size(); ++i) {
    while (layers[island.links[i].from] + 1 < layers[island.links[i].to]) {
      const auto pass = static_cast<std::uint32_t>(layers.size());
      const std::uint32_t from = std::exchange(island.links[i].from, pass);
      layers.push_back(layers[from] + 1);
      island.links.push_back({from, pass});
      island.passing.push_back(island.channels[i]);
    }
  }
}

void arrange(Island& island) {
  std::vector<Length> layers = layers_of(island);
  add_passes(island, layers);
  std::vector<Length> slots(island.components.size(), slot);
  slots.resize(layers.size(), pass_slot);
  std::vector<Row> rows(static_cast<std::size_t>(std::ranges::max(layers)) + 1);
  std::vector<Length> widths(rows.size(), slot / 4);
  for (std::uint32_t id = 0; id < layers.size(); ++id) {
    rows[layers[id]].push_back(id);
    widths[layers[id]] += slots[id];
  }
  const Length width = std::ranges::max(widths);
  const std::vector<Length> centres = order_rows(slots, island.links, rows, width);
  // Wide graphs get taller rows, so that their links can be told apart.
  const Length pitch = std::max(row_height, width / 3 / std::ssize(rows));
  for (std::size_t id = 0; id < layers.size(); ++id) {
    island.centres.push_back({centres[id], layers[id] * pitch + row_height / 2});
  }
  island.size = {width, (std::ssize(rows) - 1) * pitch + row_height};
}

void put(const Island& island, Point corner, Diagram& diagram) {
  const std::size_t count = island.components.size();
  for (std::size_t i = 0; i < island.centres.size(); ++i) {
    const Point at = {corner.x + island.centres[i].x, corner.y + island.centres[i].y};
    if (i < count) {
      diagram.centres[island.components[i]] = at;
    } else {
      diagram.passes[island.passing[i - count]].push_back(at);
    }
  }
  diagram.size = {std::max(diagram.size.x, corner.x + island.size.x),
                  std::max(diagram.size.y, corner.y + island.size.y)};
}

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

Diagram make_diagram(const Netlist& chip) {
  std::vector<Island> islands = islands_of(chip);
  double area = 0;
  for (Island& island : islands) {
    arrange(island);
    area += static_cast<double>(island.size.x) * static_cast<double>(island.size.y);
  }
  // Islands stand on shelves, tallest first.
  std::ranges::stable_sort(islands, std::greater(),
                           [](const Island& island) { return island.size.y; });
  const auto shelf =
      std::max(static_cast<Length>(1.2 * std::sqrt(area)), std::min(8 * slot, islands[0].size.y));
  Diagram diagram;
  diagram.centres.resize(chip.components.size());
  diagram.passes.resize(chip.channels.size());
  for (Point corner; const Island& island : islands) {
    if (corner.x > 0 && corner.x + island.size.x > shelf) corner = {0, diagram.size.y};
    put(island, corner, diagram);
    corner.x += island.size.x;
  }
  return diagram;
}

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
