#include "netlist/route.h"

#include <fmt/core.h>

#include <algorithm>
#include <exception>

#include "netlist/layout/route/choice.h"
#include "netlist/layout/route/drawing/draw.h"
#include "netlist/layout/route/drawing/pumps.h"
#include "netlist/layout/route/global/crossings.h"
#include "netlist/layout/route/notices.h"
#include "netlist/verify.h"

namespace netlist {
namespace {

using routing::NetGraph;

/// Times the least area. Both routers stay well under this, and first drawings well over.
constexpr double far_too_large = 4;

void require_workable(const Netlist& chip) {
  const auto mixers =
      static_cast<std::size_t>(std::ranges::count(chip.components, Kind::mixer, &Component::kind));
  const std::size_t ports = chip.components.size() - mixers;
  if (mixers > most_routed_mixers || ports > most_routed_ports) {
    throw Unroutable("",
                     fmt::format("the chip has {} mixers and {} ports, and at most {} and {} are "
                                 "routed; split the job among several chips",
                                 mixers, ports, most_routed_mixers, most_routed_ports));
  }
  if (chip.channels.empty()) throw std::invalid_argument("a chip to route needs a channel");
  if (const Faults faults = check_wiring(chip); !faults.empty()) {
    throw std::invalid_argument(
        fmt::format("the wiring is not sound: {} {}", faults[0].id, faults[0].message));
  }
}

std::vector<bool> links_to_lift(const Netlist& chip, const NetGraph& graph) {
  std::vector<bool> lifted;
  lifted.reserve(chip.channels.size());
  for (const Channel& channel : chip.channels) lifted.push_back(channel.layer != 0);
  lifted = routing::crossing_links(graph, lifted);
  if (chip.technology.layers == 1 && std::ranges::count(lifted, true) > 0) {
    throw Unroutable("chip.layers",
                     "this graph cannot be drawn without a crossing; set 'layers' to 2, or let the "
                     "search choose a graph for one layer");
  }
  return lifted;
}

void note_looseness(const routing::Routing& routing, const NetGraph& graph, bool is_stopped,
                    Netlist& chip) {
  // A chip that fills a set size is as large as it was asked to be.
  if (routing.layout.frame && exact_size(chip.technology)) return;
  const double looseness = looseness_of(routing, graph);
  if (is_stopped) {
    routing::note(chip,
                  fmt::format("Routing was ended early, and the chip takes about {:.1f} times its "
                              "least area. Route it again with more time for a smaller one.",
                              looseness));
  } else if (looseness > far_too_large && !has_floorplan(chip.technology)) {
    routing::note(
        chip,
        fmt::format("The router could not draw this chip together, so it takes about {:.0f} times "
                    "its least area. --minimize area, or a smaller job, gives a smaller one.",
                    looseness));
  }
}

/// The technology says which outlets to draw.
Netlist route_as_stated(Netlist chip, const mixgraph::Control& control) {
  require_routable(chip.technology);
  require_workable(chip);
  const NetGraph graph = routing::net_graph_of(chip);
  const routing::Routing best =
      routing::best_routing(chip, graph, links_to_lift(chip, graph), control);
  chip.size = best.size;
  routing::draw(graph, best.tiles, best.layout, chip);
  routing::set_pumps(graph, best.tiles, best.layout, chip);
  note_looseness(best, graph, control.stopped(), chip);
  routing::note_wide_beads(chip);
  return chip;
}

Netlist with_outlets(Netlist chip, Outlets outlets) {
  chip.technology.outlets = outlets;
  return chip;
}

}  // namespace

void require_routable(const Technology& technology) {
  validate(technology);
  // Narrow outlets are the shorter, and the router falls back on them.
  Technology whole = with_defaults(technology);
  whole.outlets = whole.outlets.value_or(Outlets::narrow);
  routing::tiles_for(whole);
}

Netlist route(Netlist chip, const mixgraph::Control& control) {
  validate(chip);
  chip.technology = with_defaults(chip.technology);
  chip.generator = own_generator();
  chip.assumed.clear();
  chip.board.reset();
  chip.run.reset();
  routing::forget_routing(chip.summary);
  if (chip.technology.outlets) return route_as_stated(std::move(chip), control);
  try {
    return route_as_stated(with_outlets(chip, Outlets::timed), control);
  } catch (const Unroutable& timed) {
    const std::exception_ptr refusal = std::current_exception();
    const bool misfits = dynamic_cast<const DoesNotFit*>(&timed) != nullptr;
    if (!misfits && timed.key() != "channel.ballast") throw;
    try {
      chip = route_as_stated(with_outlets(std::move(chip), Outlets::narrow), control);
    } catch (const DoesNotFit&) {
      // The size to name is the one at which the chip works.
      if (misfits) std::rethrow_exception(refusal);
      throw;
    }
    routing::note_narrow_outlets(chip, timed.what());
    return chip;
  }
}

}  // namespace netlist
