// Two graphs are coloured together by what lies upstream and downstream of each node, until no
// colour splits any more (Weisfeiler and Leman). They must then have as many nodes of each colour.
// That tells any two droplets apart that differ in what they hold, in any of their ancestors or in
// any of their uses. It could miss only a rewiring between parts that look alike from every node.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <utility>

#include "netlist/checks/replay.h"
#include "netlist/model/topology.h"

namespace netlist::checks {
namespace {

struct Vertex {
  std::size_t colour = 0;
  std::vector<std::size_t> sources = {};
  std::vector<std::size_t> takers = {};
  auto operator<=>(const Vertex&) const = default;
};

std::size_t first_colour(const Wiring& chip, Kind kind, std::uint32_t label) {
  if (kind == Kind::dispenser && label < chip.fluids.size()) label = first_equal_fluid(chip, label);
  const bool has_label = kind == Kind::dispenser || kind == Kind::reservoir;
  return (has_label ? all_kinds.size() * label : 0) + static_cast<std::size_t>(kind);
}

/// Returns the number of colours.
std::size_t refine(std::vector<Vertex>& vertices) {
  const auto colours_of = [&](std::vector<std::size_t> near) {
    for (std::size_t& each : near) each = vertices[each].colour;
    std::ranges::sort(near);
    return near;
  };
  std::map<Vertex, std::size_t> palette;
  std::vector<std::size_t> colours;
  for (const auto& [colour, sources, takers] : vertices) {
    const Vertex look{colour, colours_of(sources), colours_of(takers)};
    colours.push_back(palette.try_emplace(look, palette.size()).first->second);
  }
  for (std::size_t v = 0; v < vertices.size(); ++v) vertices[v].colour = colours[v];
  return palette.size();
}

}  // namespace

Faults compare_graphs(const Wiring& chip, const mixgraph::MixingGraph& made) {
  std::vector<Vertex> vertices;
  const auto join = [&](std::size_t from, std::size_t to) {
    vertices[from].takers.push_back(to);
    vertices[to].sources.push_back(from);
  };
  for (const Component& part : chip.components) {
    vertices.push_back({first_colour(chip, part.kind, part.label)});
  }
  for (const Channel& channel : chip.channels) join(channel.from.component, channel.to.component);
  const std::size_t own = vertices.size();
  for (const mixgraph::Node& node : made.nodes) {
    vertices.push_back({first_colour(chip, node.kind, node.label)});
    for (const mixgraph::NodeId source : node.sources()) join(own + source, vertices.size() - 1);
  }
  // The first round in which they differ points nearest to the cause.
  for (std::size_t before = 0, colours = 1; colours != before;
       before = std::exchange(colours, refine(vertices))) {
    std::map<std::size_t, int> surplus;
    for (std::size_t v = 0; v < vertices.size(); ++v) {
      surplus[vertices[v].colour] += v < own ? 1 : -1;
    }
    for (std::size_t c = 0; c < own; ++c) {
      if (surplus[vertices[c].colour] <= 0) continue;
      const Component& part = chip.components[c];
      return {{part.id,
               fmt::format("the run makes no {} that is wired as this one is", name_of(part.kind)),
               "graph"}};
    }
    if (vertices.size() > 2 * own) {
      return {{"", "the run handles more droplets than the netlist has", "graph"}};
    }
  }
  return {};
}

}  // namespace netlist::checks
