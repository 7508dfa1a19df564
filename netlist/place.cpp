#include "netlist/place.h"

#include <array>

#include "netlist/model/topology.h"
#include "netlist/place/placer.h"
#include "netlist/place/timing.h"
#include "netlist/wire.h"

namespace netlist {
namespace {

using mixgraph::NodeId;

/// Up to this many channels, none on layer 1 could move to layer 0. That takes a planarity test for
/// each, so a larger chip has a faster rule.
constexpr std::size_t most_channels_lowered = 2000;

/// Gives the components their boxes and the channels their ports, once the floor is planned.
class Assembler {
 public:
  Assembler(const mixgraph::MixingGraph& graph, const CellGraph& cells, const Floorplan& plan,
            Netlist& chip)
      : graph_(graph),
        plan_(plan),
        chip_(chip),
        layout_(chip.layout()),
        size_(layout_.technology),
        site_of_(graph.nodes.size()),
        taken_(graph.nodes.size()) {
    for (std::size_t c = 0; c < cells.cells.size(); ++c) {
      site_of_[cells.cells[c].node] = &plan.sites[c];
    }
    for (std::size_t i = 0; i < cells.links.size(); ++i) {
      taken_[cells.cells[cells.links[i].from].node][plan.sides[i].from < 0 ? 2 : 3] = true;
      taken_[cells.cells[cells.links[i].to].node][plan.sides[i].to < 0 ? 0 : 1] = true;
    }
  }

  /// Returns each mixer's planned time.
  std::vector<Length> run(const std::vector<bool>& lifted) {
    std::vector<Length> planned(graph_.nodes.size());
    std::size_t link = 0;
    for (NodeId id = 0; id < graph_.nodes.size(); ++id) {
      if (is_mixer(id)) {
        place_mixer(id);
        planned[id] = site_of_[id]->arrival;
      }
      for (const NodeId source : graph_.nodes[id].sources()) {
        if (!is_mixer(source) || !is_mixer(id)) {
          attach(source, id);
          continue;
        }
        const Sides sides = plan_.sides[link];
        connect({source, sides.from < 0 ? 2U : 3U}, {id, sides.to < 0 ? 0U : 1U},
                plan_.lengths[link], lifted[link] ? 1 : 0);
        ++link;
      }
    }
    return planned;
  }

 private:
  [[nodiscard]] bool is_mixer(NodeId id) const { return graph_.nodes[id].kind == Kind::mixer; }

  /// The box that reaches `height` from `edge` in `direction`.
  static Box box_from(Point edge, Length width, Length height, Length direction) {
    return {edge.x - width / 2, direction > 0 ? edge.y : edge.y - height, width, height};
  }

  void place_mixer(NodeId id) {
    const Site& site = *site_of_[id];
    Footprint& part = layout_.footprints[id];
    part.box = box_from(site.origin, size_.mixer_width, size_.mixer_height, site.direction);
    for (std::size_t port = 0; port < 4; ++port) {
      part.ports[port] = {
          site.origin.x + site.direction * (port % 2 == 0 ? -1 : 1) * size_.port_offset,
          site.origin.y + site.direction * (port < 2 ? 0 : size_.mixer_height)};
    }
  }

  /// Places a dispenser or a reservoir with its port at `port`, and its box beyond.
  void place_well(NodeId id, Point port, Length beyond, const Site* site) {
    site_of_[id] = site;
    layout_.footprints[id].box = box_from(port, size_.well, size_.well, beyond);
    layout_.footprints[id].ports[0] = port;
  }

  End free_port(NodeId mixer, std::uint32_t first) {
    const std::uint32_t port = taken_[mixer][first] ? first + 1 : first;
    taken_[mixer][port] = true;
    return {mixer, port};
  }

  [[nodiscard]] Point step(End end, Length along) const {
    const Point port = layout_.footprints[end.component].ports[end.port];
    return {port.x, port.y + site_of_[end.component]->direction * along};
  }

  /// Joins two components of which at most one is a mixer, by a straight channel.
  void attach(NodeId source, NodeId taker) {
    const Site* site = site_of_[is_mixer(taker) ? taker : source];
    const End from = is_mixer(source) ? free_port(source, 2) : End{source, 0};
    const End to = is_mixer(taker) ? free_port(taker, 0) : End{taker, 0};
    if (is_mixer(taker)) {
      place_well(source, step(to, -size_.clearance), -site->direction, site);
    } else {
      const Point below = {site->origin.x, site->origin.y + site->direction * size_.well};
      if (!is_mixer(source)) place_well(source, below, -site->direction, site);
      place_well(taker, step(from, size_.clearance), site->direction, site);
    }
    connect(from, to, size_.clearance, 0);
  }

  /// Gives the next channel the ports that its place calls for.
  void connect(End from, End to, Length length, Length layer) {
    Channel& channel = chip_.channels[layout_.tracks.size()];
    channel = {channel.id, from, to, length};
    const Technology& technology = layout_.technology;
    layout_.tracks.push_back({technology.channel_width,
                              layer,
                              {Segment{step(from, 0), step(from, technology.stub)},
                               Segment{step(to, 0), step(to, -technology.stub)}}});
  }

  const mixgraph::MixingGraph& graph_;
  const Floorplan& plan_;
  Wiring& chip_;
  Layout& layout_;
  Dimensions size_;
  std::vector<const Site*> site_of_;
  std::vector<std::array<bool, 4>> taken_;
};

/// Turns the chip by a quarter if it must be, and centres it in its outline.
void move_into(const Fit& fit, Netlist& chip) {
  const Point planned = fit.plan.size;
  const Point size = fit.turned ? Point{planned.y, planned.x} : planned;
  const auto move = [&](Point& point) {
    if (fit.turned) point = {point.y, planned.x - point.x};
    point = {point.x + (fit.outline.x - size.x) / 2, point.y + (fit.outline.y - size.y) / 2};
  };
  Layout& layout = chip.layout();
  for (std::size_t c = 0; c < chip.components.size(); ++c) {
    Box& box = layout.footprints[c].box;
    Point corner = {box.x + (fit.turned ? box.width : 0), box.y};
    move(corner);
    box = {corner.x, corner.y, fit.turned ? box.height : box.width,
           fit.turned ? box.width : box.height};
    for (std::size_t port = 0; port < port_names(chip.components[c].kind).size(); ++port) {
      move(layout.footprints[c].ports[port]);
    }
  }
  for (Track& track : layout.tracks) {
    for (Segment& stub : track.stubs) {
      move(stub.start);
      move(stub.end);
    }
  }
  layout.size = fit.outline;
}

}  // namespace

Netlist place(const mixgraph::MixingGraph& graph, const mixgraph::Problem& problem,
              const Technology& technology) {
  validate(technology);
  Netlist chip{wire(graph, problem), Placed{{technology}}};
  chip.layout().footprints.resize(chip.components.size());
  chip.layout().tracks.reserve(chip.channels.size());
  const CellGraph cells = make_cells(graph);
  const Fit fit = fit_floor(cells, technology);
  const Floorplan& plan = fit.plan;
  const std::vector<Length> planned =
      Assembler(graph, cells, plan, chip)
          .run(links_on_layer_one(cells, plan, chip.channels.size() <= most_channels_lowered));
  move_into(fit, chip);
  schedule(chip, topology_of(chip), planned, 0);
  return chip;
}

}  // namespace netlist
