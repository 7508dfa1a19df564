// What a holder asks of a chip: where its ports lie, and what stays free.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>

#include "netlist/checks/checks.h"
#include "netlist/checks/strokes.h"

namespace netlist {
namespace {

using namespace checks;

/// A port is at a side if its centre is within the margin and so many pitches of that edge.
constexpr Length side_pitches = 2;

std::vector<std::string_view> names_of(const Netlist& chip, const Component& port) {
  if (port.kind == Kind::dispenser) return {port.id, chip.fluids[port.label].name, "inlets"};
  return {port.id,
          port.kind == Kind::waste ? std::string_view("waste") : chip.targets[port.label].name,
          "outlets"};
}

void check_place(const Subject& subject, const Component& port,
                 const std::array<Length, 4>& to_sides, Findings& findings) {
  const Technology& technology = subject.technology;
  const std::optional<SubstrateArea> area = substrate_area(technology);
  Length near = technology.margin + side_pitches * technology.port_pitch;
  if (technology.has_cells()) {
    // A cell may be larger than that, and the pitch of pins smaller.
    Length largest = 2 * technology.port_radius;
    for (const Kind kind : {Kind::dispenser, Kind::reservoir, Kind::waste}) {
      if (const auto& cell = technology.cell(kind)) {
        largest = std::max(largest, std::ranges::max(cell->size));
      }
    }
    near += technology.stub + largest + 2 * (technology.channel_width + technology.channel_spacing);
  }
  // On a wafer, a placed chip keeps to the largest square.
  if (area && area->is_round && subject.chip.is<Placed>()) near += area->width / 5;
  for (const std::string_view name : names_of(subject.chip, port)) {
    const auto place = std::ranges::find(technology.port_places, name, &PortPlace::name);
    if (place == technology.port_places.end()) continue;
    if (place->side) {
      if (to_sides[static_cast<std::size_t>(*place->side)] <= near) {
        return;
      }
      findings.fault("place", port,
                     fmt::format("is not at the chip's {} side", name_of(*place->side)));
    } else if (const auto [x, y] = subject.chip.footprint(port).box.centre();
               std::ranges::count(place->centres, std::array{x, y}) == 0) {
      findings.fault("place", port, fmt::format("is on none of the places of {}", name));
    }
    return;
  }
}

void check_port(const Subject& subject, const Component& port, Findings& findings) {
  const Technology& technology = subject.technology;
  const auto [x, y] = subject.chip.footprint(port).box.centre();
  const Point size = subject.chip.layout().size;
  if (const Length grid = technology.port_grid.value_or(1); x % grid != 0 || y % grid != 0) {
    findings.fault("grid", port, fmt::format("is off the grid of {} um", grid));
  }
  const std::array to_sides = {x, size.x - x, y, size.y - y};
  const std::optional<SubstrateArea> area = substrate_area(technology);
  const double to_edge = area && area->is_round ? static_cast<double>(size.x) / 2 -
                                                      (vec_of({x, y}) - vec_of(size) * 0.5).length()
                                                : static_cast<double>(std::ranges::min(to_sides));
  if (technology.port_edge && to_edge < static_cast<double>(*technology.port_edge)) {
    findings.fault("edge", port,
                   fmt::format("is {:.0f} um from the chip's edge, and must keep {}", to_edge,
                               *technology.port_edge));
  }
  check_place(subject, port, to_sides, findings);
}

void check_port_clearance(const Subject& subject, const Drawing& drawing, Findings& findings) {
  const auto least = static_cast<double>(*subject.technology.port_clearance);
  const auto well_of = [&](const Stroke& stroke) -> const Component* {
    for (const DuctEnd& end : drawing.ducts[stroke.duct].ends) {
      const Component& part = subject.chip.components[end.component];
      if (stroke.form == Stroke::Form::pad && part.kind != Kind::mixer &&
          (stroke.start - end.place).length() < 1) {
        return &part;
      }
    }
    return nullptr;
  };
  std::vector<BoxTree::Item> items;
  items.reserve(drawing.strokes.size());
  for (std::uint32_t s = 0; s < drawing.strokes.size(); ++s) {
    items.push_back({drawing.strokes[s].bounds(), s});
  }
  std::map<const Component*, std::pair<double, std::uint32_t>> nearest;
  BoxTree(std::move(items)).for_each_near_pair(least, [&](std::uint32_t i, std::uint32_t j) {
    for (const auto& [one, other] : {std::pair(i, j), std::pair(j, i)}) {
      const Stroke& near = drawing.strokes[other];
      const Component* well =
          drawing.strokes[one].duct == near.duct ? nullptr : well_of(drawing.strokes[one]);
      const double gap =
          well == nullptr ? least : gap_between(drawing.strokes[one], near, {}).distance;
      if (gap >= least - wall_allowance_um) continue;
      auto& kept = nearest.try_emplace(well, gap, near.duct).first->second;
      kept = std::min(kept, {gap, near.duct});
    }
    return true;
  });
  for (const auto& [well, near] : nearest) {
    findings.fault("clearance", *well,
                   fmt::format("is {:.0f} um from {}, and must keep {}", near.first,
                               *drawing.ducts[near.second].id, least));
  }
}

void check_keep_out(const KeepOut& area, const Drawing& drawing, Findings& findings) {
  const double allowance =
      std::min(wall_allowance_um, static_cast<double>(std::min(area.width, area.height)) / 4);
  Stroke free;
  free.start = vec_of({area.x, area.y}) + Vec{allowance, static_cast<double>(area.height) / 2};
  free.end = free.start + Vec{static_cast<double>(area.width) - 2 * allowance, 0};
  free.half = static_cast<double>(area.height) / 2 - allowance;
  std::set<std::uint32_t> reported;
  for (const Stroke& stroke : drawing.strokes) {
    if (!are_within(0, stroke.bounds(), free.bounds()) || reported.contains(stroke.duct) ||
        gap_between(stroke, free, {}).distance > 0) {
      continue;
    }
    reported.insert(stroke.duct);
    findings.fault("keep_out", *drawing.ducts[stroke.duct].id, nearest_point(stroke.start),
                   fmt::format("enters the keep-out at {}, {}", area.x, area.y));
  }
}

}  // namespace

void check_floorplan(const Subject& subject, Findings& findings) {
  const Technology& technology = subject.technology;
  const bool is_placed = subject.chip.is<Placed>();
  if (!has_floorplan(technology) || (is_placed && !has_only_sides(technology))) return;
  const auto size = exact_size(technology);
  const bool has_positions = !technology.port_places.empty() || !technology.keep_outs.empty();
  if (has_positions && (size || !is_placed) &&
      size != std::array{subject.chip.layout().size.x, subject.chip.layout().size.y}) {
    findings.fault("size",
                   "the chip has places or keep-outs, so it must have exactly its substrate's size "
                   "with the long side across, or else both of its largest sizes");
  }
  for (const Component& part : subject.chip.components) {
    if (part.kind != Kind::mixer) check_port(subject, part, findings);
  }
  if (is_placed) return;
  const Drawing drawing = draw(subject);
  if (technology.port_clearance) check_port_clearance(subject, drawing, findings);
  for (const KeepOut& area : technology.keep_outs) check_keep_out(area, drawing, findings);
}

}  // namespace netlist
