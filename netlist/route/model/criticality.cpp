#include "netlist/route/model/criticality.h"

#include <algorithm>
#include <cmath>

namespace netlist::routing {
namespace {

/// Two ways out whose lengths differ by this many steps share a fork's criticality three to one.
constexpr double critical_steps = 6;

}  // namespace

std::vector<double> criticalities(const NetGraph& graph, const Tiles& tiles,
                                  const std::vector<int>& steps) {
  const auto pitch = static_cast<double>(tiles.pitch);
  std::vector<double> heights(graph.mixers());
  const auto way_out = [&](NetEnd end) {
    const std::uint32_t next = graph.across(end);
    return next == none ? std::max(tiles.ballast / pitch, 1.0 * steps[end.net])
                        : steps[end.net] + heights[next];
  };
  for (std::uint32_t mixer = graph.mixers(); mixer-- > 0;) {
    heights[mixer] = tiles.body.drop / pitch +
                     std::max(way_out(graph.ends[mixer][2]), way_out(graph.ends[mixer][3]));
  }
  std::vector<double> critical(graph.nets.size());
  for (const auto& [in1, in2, out1, out2] : graph.ends) {
    double droplets = 0;
    for (const NetEnd end : {in1, in2}) {
      droplets += graph.across(end) == none ? 1 : critical[end.net];
    }
    const double lead = way_out(out1) - way_out(out2);
    const double share =
        0.5 + 0.5 * lead / std::sqrt(lead * lead + 3 * critical_steps * critical_steps);
    critical[out1.net] = share * droplets;
    critical[out2.net] = (1 - share) * droplets;
  }
  for (std::size_t net = 0; net < critical.size(); ++net) {
    // Until an outlet is longer than its ballast, its length costs nothing.
    if (graph.nets[net].role == Role::outlet && steps[net] < tiles.ballast / pitch) {
      critical[net] = 0;
    }
  }
  return critical;
}

}  // namespace netlist::routing
