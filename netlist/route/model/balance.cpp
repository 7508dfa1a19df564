#include "netlist/route/model/balance.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <utility>

namespace netlist::routing {
namespace {

/// The steps of a link between two mixers that stand side by side.
constexpr double short_link_steps = 5;

}  // namespace

Balance balance(const NetGraph& graph, const Tiles& tiles, const std::vector<double>& least) {
  Balance result = {std::vector<double>(graph.mixers()), least};
  for (std::uint32_t mixer = graph.mixers(); mixer-- > 0;) {
    const std::array outlets = {graph.ends[mixer][2], graph.ends[mixer][3]};
    const auto beyond = [&](NetEnd end) {
      return graph.across(end) == none ? 0 : result.pressures[graph.across(end)];
    };
    double fork = 0;
    for (const NetEnd end : outlets) {
      fork = std::max(
          {fork, beyond(end) + least[end.net], graph.across(end) == none ? tiles.ballast : 0});
    }
    for (bool raised = true; std::exchange(raised, false);) {
      for (const NetEnd end : outlets) {
        const double bare = beyond(end) + least[end.net];
        const double shortest = bare + (tiles.least_meander() + 2 * negligible_um);
        if (fork <= bare + negligible_um / 2 || fork >= shortest) continue;
        fork = shortest;
        raised = true;
      }
    }
    for (const NetEnd end : outlets) result.drops[end.net] = fork - beyond(end);
    result.pressures[mixer] = fork + tiles.body.drop;
  }
  return result;
}

std::vector<double> balanced_cells(const NetGraph& graph, const Tiles& tiles,
                                   const std::vector<double>& steps) {
  std::vector<double> least;
  least.reserve(steps.size());
  for (std::size_t net = 0; net < steps.size(); ++net) {
    least.push_back(tiles.drop(graph.nets[net].role, {0, 2}, {std::llround(steps[net])}));
  }
  std::vector<double> cells = balance(graph, tiles, least).drops;
  for (std::size_t net = 0; net < cells.size(); ++net) {
    const Net& each = graph.nets[net];
    cells[net] = each.has_set_length() ? cells[net] / static_cast<double>(tiles.pitch) : 0;
  }
  return cells;
}

double estimated_cells(const NetGraph& graph, const Tiles& tiles) {
  double cells = 1.0 * tiles.mixer_cells() * graph.mixers();
  const std::vector<double> filled =
      balanced_cells(graph, tiles, std::vector(graph.nets.size(), short_link_steps));
  for (std::size_t net = 0; net < filled.size(); ++net) {
    cells +=
        tiles.port_cells() * static_cast<double>(std::ranges::count(graph.nets[net].mixers, none));
    cells += filled[net];
  }
  return cells;
}

}  // namespace netlist::routing
