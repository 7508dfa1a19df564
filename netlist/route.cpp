#include "netlist/route.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "netlist/physics/droplets.h"
#include "netlist/route/router.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

void require_workable(const Wiring& chip) {
  const auto mixers =
      static_cast<std::size_t>(std::ranges::count(chip.components, Kind::mixer, &Component::kind));
  const std::size_t ports = chip.components.size() - mixers;
  if (mixers > most_routed_mixers || ports > most_routed_ports) {
    throw Unroutable("",
                     fmt::format("the chip has {} mixers and {} ports, and at most {} and {} are "
                                 "routed; split the job among several chips",
                                 mixers, ports, most_routed_mixers, most_routed_ports));
  }
  validate(chip);
}

/// Such a notice stays with the chip until it is routed again.
void note(Wiring& chip, std::string sentence) {
  chip.summary.notices.push_back(sentence);
  chip.summary.routing_notices.push_back(std::move(sentence));
}

void note_haste(Netlist& chip, const routing::Tiles& tiles) {
  // A chip that fills a set size is as large as it was asked to be.
  if (chip.technology().substrate) return;
  const Point size = chip.layout().size;
  note(chip, fmt::format("Routing was ended early, and the chip takes about {:.1f} times its least "
                         "area. Route it again with more time for a smaller one.",
                         1e-6 * size.x * size.y / routing::least_area_of(chip, tiles)));
}

void note_wide_beads(Netlist& chip) {
  const Layout& layout = chip.layout();
  // A hemisphere, as water stands on PDMS. A nanolitre is a thousandth of a cubic millimetre.
  const double microlitres =
      static_cast<double>(layout.cycles) * layout.technology.droplet_nl.get_d() / 1000;
  const double bead_mm = std::cbrt(12 * microlitres / std::numbers::pi);
  const Length pitch =
      std::max(layout.technology.port_pitch, layout.technology.port_grid.value_or(0));
  const double pitch_mm = static_cast<double>(pitch) / 1000;
  if (bead_mm <= pitch_mm) return;
  note(chip,
       fmt::format("Each outlet collects {:.3g} uL, which would stand as a bead {:.1f} mm wide, "
                   "and ports may be {:.3g} mm apart. Lead the outlets off through tubes, or "
                   "raise the ports' 'pitch' to {:.0f}.",
                   microlitres, bead_mm, pitch_mm, 500 * std::ceil(2 * bead_mm)));
}

/// `lifted` has the channels that an earlier layout had on layer 1, if there was one.
Netlist route_wiring(Unplaced job, std::vector<bool> lifted, const mixgraph::Control& control) {
  require_routable(job.technology);
  require_workable(job);
  if (job.cycles < 1) throw std::invalid_argument("a chip runs for at least one cycle");
  Routed routed{{job.technology, job.cycles}};
  routed.technology.outlets = Outlets::timed;
  Netlist chip{std::move(job), std::move(routed)};
  chip.generator = own_generator();
  chip.summary.remedies = {};
  for (const std::string& notice : std::exchange(chip.summary.routing_notices, {})) {
    std::erase(chip.summary.notices, notice);
  }

  const routing::NetGraph graph = routing::net_graph_of(chip);
  lifted.resize(graph.nets.size());
  lifted = routing::crossing_links(graph, lifted);
  if (chip.technology().layers == 1 && std::ranges::count(lifted, true) > 0) {
    throw Unroutable("chip.layers",
                     "this graph cannot be drawn without a crossing; set 'layers' to 2, or let the "
                     "search choose a graph for one layer");
  }
  const routing::Tiles tiles = routing::tiles_for(chip.technology(), graph.mixers());
  routing::draw_best(chip, {graph, tiles, chip.technology(), std::move(lifted)}, control);
  choose_period(chip);
  if (control.stopped()) note_haste(chip, tiles);
  note_wide_beads(chip);
  return chip;
}

}  // namespace

void require_routable(const Technology& technology) {
  validate(technology);
  routing::tiles_for(technology);
}

Netlist route(Unplaced job, const mixgraph::Control& control) {
  return route_wiring(std::move(job), {}, control);
}

Netlist route(const Netlist& chip, const mixgraph::Control& control) {
  if (chip.is<OnBoard>()) {
    throw std::invalid_argument("a run on a board has no technology to route by");
  }
  std::vector<bool> lifted;
  for (const Track& track : chip.layout().tracks) lifted.push_back(track.layer != 0);
  return route_wiring({chip, chip.technology(), chip.layout().cycles}, std::move(lifted), control);
}

}  // namespace netlist
