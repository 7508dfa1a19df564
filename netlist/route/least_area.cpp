#include "netlist/route/least_area.h"

#include <algorithm>
#include <vector>

namespace netlist::routing {

double LeastArea::square_mm(const mixgraph::MixingGraph& graph) const {
  const auto wall = static_cast<double>(technology_.channel_spacing);
  const auto link = static_cast<double>(tiles_.widths.link);
  const auto body = static_cast<double>(tiles_.widths.body);
  // Times are in micrometres of link.
  const double mixing = technology_.timing.mixer_ms.get_d() / tiles_.widths.milliseconds();
  const double level = mixing + 2 * (link + wall);
  // Every droplet spends the time from its first fork to the outlets in channels, or in bodies.
  std::vector<double> way_out(graph.nodes.size(), tiles_.ballast);
  double channels = 0;
  double mixers = 0;
  for (std::size_t node = graph.nodes.size(); node-- > 0;) {
    if (graph.nodes[node].kind != mixgraph::Kind::mixer) continue;
    ++mixers;
    for (const mixgraph::NodeId source : graph.nodes[node].sources()) {
      way_out[source] = std::max(way_out[source], way_out[node] + level);
      channels += graph.nodes[source].kind == mixgraph::Kind::mixer ? -mixing : way_out[node];
    }
  }
  const double ports = static_cast<double>(graph.nodes.size()) - mixers;
  const double port = 2 * static_cast<double>(technology_.port_radius) + wall;
  const auto pitch = static_cast<double>(technology_.port_pitch);
  const double packed = channels * (link + wall) +
                        mixers * 2 * mixing * link / body * (body + wall) + ports * port * port;
  return std::max(packed, ports * pitch * pitch) / 1e6;
}

}  // namespace netlist::routing
