// What a holder asks of a chip: where its ports lie, and what stays free.
#include <algorithm>
#include <map>
#include <set>

#include "netlist/checks/strokes.h"

namespace netlist {
namespace {

using namespace checks;

/// A port is at a side if its centre is within the margin and so many pitches of that edge.
constexpr Length side_pitches = 2;

Length side_reach(const Audit& audit) {
  const Technology& technology = audit.technology;
  Length reach = technology.margin + side_pitches * technology.port_pitch;
  // On a wafer, a placed chip keeps to the largest square.
  if (audit.is_round() && audit.chip.is<Placed>()) reach += audit.substrate->width / 5;
  if (!technology.has_cells()) return reach;
  // A cell may be larger than that, and the pitch of pins smaller.
  Length largest = 2 * technology.port_radius;
  for (const Kind kind : {Kind::dispenser, Kind::reservoir, Kind::waste}) {
    const auto& cell = technology.cell(kind);
    if (cell) largest = std::max(largest, std::ranges::max(cell->size));
  }
  return reach + technology.stub + largest +
         2 * (technology.channel_width + technology.channel_spacing);
}

void check_port(Audit& audit, const Component& port) {
  const Technology& technology = audit.technology;
  const auto [x, y] = audit.chip.footprint(port).box.centre();
  const Length grid = technology.port_grid.value_or(1);
  audit.require(x % grid == 0 && y % grid == 0, "grid", port, "is off the grid of {} um", grid);
  if (const double inside = to_edge(audit, vec_of({x, y})); technology.port_edge) {
    audit.require(inside >= *technology.port_edge, "edge", port,
                  "is {:.0f} um from the chip's edge, and must keep {}", inside,
                  *technology.port_edge);
  }
  const std::string_view group = port.kind == Kind::dispenser ? "inlets" : "outlets";
  for (const auto name : {std::string_view(port.id), title_of(audit.chip, port), group}) {
    const auto place = std::ranges::find(technology.port_places, name, &PortPlace::name);
    if (place == technology.port_places.end()) continue;
    if (place->side) {
      const std::array to_sides = {x, audit.size.x - x, y, audit.size.y - y};
      audit.require(to_sides[static_cast<std::size_t>(*place->side)] <= side_reach(audit), "place",
                    port, "is not at the chip's {} side", name_of(*place->side));
    } else if (std::ranges::count(place->centres, std::array{x, y}) == 0) {
      audit.fault("place", port, "is on none of the places of {}", name);
    }
    return;
  }
}

void check_port_clearance(Audit& audit, const Drawing& drawing, double least) {
  std::vector<Boxed> items;
  items.reserve(drawing.strokes.size());
  for (std::uint32_t s = 0; s < drawing.strokes.size(); ++s) {
    items.push_back({drawing.strokes[s].bounds(), s});
  }
  std::map<const Component*, std::pair<double, std::uint32_t>> nearest;
  const auto measure = [&](const Stroke& pad, const Stroke& near) {
    if (pad.well == nullptr || pad.duct == near.duct) return;
    const double gap = gap_between(pad, near, {}).distance;
    if (gap >= least - wall_allowance_um) return;
    auto& kept = nearest.try_emplace(pad.well, gap, near.duct).first->second;
    kept = std::min(kept, {gap, near.duct});
  };
  BoxTree(items).for_each_near_pair(least, [&](std::uint32_t i, std::uint32_t j) {
    measure(drawing.strokes[i], drawing.strokes[j]);
    measure(drawing.strokes[j], drawing.strokes[i]);
    return true;
  });
  for (const auto& [well, near] : nearest) {
    audit.fault("clearance", *well, "is {:.0f} um from {}, and must keep {}", near.first,
                drawing.ducts[near.second].id, least);
  }
}

void check_keep_out(Audit& audit, const Drawing& drawing, const KeepOut& area) {
  const Stroke free = stroke_within({area.x, area.y, area.width, area.height}, wall_allowance_um);
  std::set<std::uint32_t> reported;
  for (const Stroke& stroke : drawing.strokes) {
    if (are_within(0, stroke.bounds(), free.bounds()) &&
        gap_between(stroke, free, {}).distance == 0 && reported.insert(stroke.duct).second) {
      audit.fault("keep_out", drawing.culprit(stroke.duct, stroke.start),
                  "enters the keep-out at {}, {}", area.x, area.y);
    }
  }
}

}  // namespace

void check_floorplan(Audit& audit) {
  const Technology& technology = audit.technology;
  const bool is_placed = audit.chip.is<Placed>();
  if (!has_floorplan(technology) || (is_placed && !has_only_sides(technology))) return;
  const auto size = exact_size(technology);
  const bool has_positions = !technology.port_places.empty() || !technology.keep_outs.empty();
  if (has_positions && (size || !is_placed) && size != std::array{audit.size.x, audit.size.y}) {
    audit.fault("size", {},
                "the chip has places or keep-outs, so it must have exactly its substrate's size "
                "with the long side across, or else both of its largest sizes");
  }
  for (const Component& part : audit.chip.components) {
    if (part.kind != Kind::mixer) check_port(audit, part);
  }
  if (is_placed) return;
  const Drawing drawing = draw(audit.chip);
  if (technology.port_clearance) check_port_clearance(audit, drawing, *technology.port_clearance);
  for (const KeepOut& area : technology.keep_outs) check_keep_out(audit, drawing, area);
}

}  // namespace netlist
