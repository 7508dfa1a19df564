#include "netlist/route/model/nets.h"

#include "netlist/model/topology.h"

namespace netlist::routing {
namespace {

Net net_between(std::uint32_t source, std::uint32_t sink) {
  if (source != none) return {sink == none ? Role::outlet : Role::link, {source, sink}};
  return {sink == none ? Role::direct : Role::feed, {sink, none}};
}

}  // namespace

std::vector<std::uint32_t> NetGraph::links() const {
  std::vector<std::uint32_t> links;
  for (std::uint32_t net = 0; net < nets.size(); ++net) {
    if (nets[net].role == Role::link) links.push_back(net);
  }
  return links;
}

NetGraph net_graph_of(const Wiring& chip) {
  NetGraph graph;
  graph.components = topology_of(chip).mixers;
  graph.ends.resize(graph.components.size());
  std::vector<std::uint32_t> mixer_of(chip.components.size(), none);
  for (std::uint32_t mixer = 0; mixer < graph.mixers(); ++mixer) {
    mixer_of[graph.components[mixer]] = mixer;
  }
  for (std::uint32_t index = 0; index < chip.channels.size(); ++index) {
    const Channel& channel = chip.channels[index];
    const Net net = net_between(mixer_of[channel.from.component], mixer_of[channel.to.component]);
    graph.nets.push_back(net);
    for (const std::uint32_t end : {0U, 1U}) {
      if (net.mixers[end] == none) continue;
      std::array<NetEnd, 4>& ends = graph.ends[net.mixers[end]];
      const std::size_t first = net.at_fork(end) ? 2 : 0;
      ends[ends[first].net == none ? first : first + 1] = {index, end};
    }
  }
  return graph;
}

std::vector<double> criticalities(const NetGraph& graph, const std::vector<double>& lengths,
                                  const Delays& delays) {
  std::vector<double> heights(graph.mixers());
  const auto way_out = [&](NetEnd end) {
    const std::uint32_t next = graph.across(end);
    return next == none ? std::max(delays.ballast, lengths[end.net])
                        : lengths[end.net] + heights[next];
  };
  for (std::uint32_t mixer = graph.mixers(); mixer-- > 0;) {
    heights[mixer] =
        delays.mixer + std::max(way_out(graph.ends[mixer][2]), way_out(graph.ends[mixer][3]));
  }
  std::vector<double> critical(graph.nets.size());
  for (const auto& [in1, in2, out1, out2] : graph.ends) {
    double droplets = 0;
    for (const NetEnd end : {in1, in2}) {
      droplets += graph.across(end) == none ? 1 : critical[end.net];
    }
    const double lead = way_out(out1) - way_out(out2);
    const double share =
        0.5 + 0.5 * lead / std::sqrt(lead * lead + 3 * delays.near_tie * delays.near_tie);
    critical[out1.net] = share * droplets;
    critical[out2.net] = (1 - share) * droplets;
  }
  for (std::size_t net = 0; net < critical.size(); ++net) {
    // Until an outlet is longer than its ballast, its length costs nothing.
    if (graph.nets[net].role == Role::outlet && lengths[net] < delays.ballast) critical[net] = 0;
  }
  return critical;
}

const PortPlace* place_for(const Netlist& chip, const Component& port) {
  const std::vector<PortPlace>& places = chip.technology().port_places;
  const std::string_view group = port.kind == Kind::dispenser ? "inlets" : "outlets";
  // From the most particular to the most general.
  for (const auto name : {std::string_view(port.id), title_of(chip, port), group}) {
    const auto place = std::ranges::find(places, name, &PortPlace::name);
    if (place != places.end()) return &*place;
  }
  return nullptr;
}

bool is_place_name(const Wiring& chip, std::string_view name) {
  const auto is_port = [&](const Component& part) {
    return part.kind != Kind::mixer && part.id == name;
  };
  return name == "waste" || name == "inlets" || name == "outlets" ||
         std::ranges::any_of(chip.components, is_port) ||
         std::ranges::count(chip.fluids, name, &Fluid::name) > 0 ||
         std::ranges::count(chip.targets, name, &Target::name) > 0;
}

}  // namespace netlist::routing
