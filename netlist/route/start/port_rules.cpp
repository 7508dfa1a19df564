#include "netlist/route/start/ports.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numbers>

#include "netlist/model/plane.h"
#include "netlist/route.h"
#include "netlist/route/model/grid.h"

namespace netlist::routing {
namespace {

template <class... Args>
[[noreturn]] void refuse(fmt::format_string<Args...> format, Args&&... args) {
  throw Unroutable("port.places", fmt::format(format, std::forward<Args>(args)...));
}

void require_possible(const Netlist& chip, const PortPlace& place, const Floor& floor) {
  if (!is_place_name(chip, place.name)) {
    refuse(
        "'places' names '{}', which is no port, target or fluid of this chip; it also takes "
        "inlets, outlets and waste",
        place.name);
  }
  for (const auto& [x, y] : place.centres) {
    if (const std::string_view objection = floor.objection_to({x, y}); !objection.empty()) {
      refuse("the place [{}, {}] of '{}' {}; move it", x, y, place.name, objection);
    }
  }
}

/// Keys with the fewest centres to spare choose first.
void give_centres(const Tiles& tiles, const std::vector<PortPlace>& places,
                  std::vector<PortRule>& rules) {
  const auto ports_of = [&](const PortPlace* place) {
    return std::ranges::count(rules, place, &PortRule::key);
  };
  std::vector<const PortPlace*> order;
  for (const PortPlace& place : places) {
    if (!place.side) order.push_back(&place);
  }
  std::ranges::stable_sort(order, {}, [&](const PortPlace* place) {
    return std::ssize(place->centres) - ports_of(place);
  });
  std::vector<Point> taken;
  for (const PortPlace* place : order) {
    if (std::ssize(place->centres) < ports_of(place)) {
      refuse("'{}' has {} ports, and 'places' gives it only {}; add more centres, or name a side",
             place->name, ports_of(place), place->centres.size());
    }
    const auto is_clear = [&](const std::array<Length, 2>& centre) {
      return keeps_pitch(tiles, {centre[0], centre[1]}, taken);
    };
    for (PortRule& rule : rules) {
      if (rule.key != place) continue;
      const auto centre = std::ranges::find_if(place->centres, is_clear);
      if (centre == place->centres.end()) {
        refuse(
            "the places of '{}' are too close to each other or to others, since the pitch and the "
            "clearance keep two ports {} um apart",
            place->name, tiles.port_pitch);
      }
      rule.centre = taken.emplace_back(Point{(*centre)[0], (*centre)[1]});
    }
  }
}

/// The lines of the ports' grid that run along a side, near enough to count as at it.
Length grid_lines_at(Side side, Length grid, const Floor& floor) {
  const bool is_upright = side == Side::left || side == Side::right;
  const Point size = floor.frame.size;
  Length lines = 0;
  for (Length at = 0; at < (is_upright ? size.x : size.y); at += grid) {
    const Point port = is_upright ? Point{at, size.y / 2} : Point{size.x / 2, at};
    lines += floor.is_at(side, port) && floor.edge_objection_to(port).empty() ? 1 : 0;
  }
  return lines;
}

/// Ports at a side stand in a strip, which holds no more of them than its area has discs of half a
/// pitch.
void require_room_at(Side side, const Tiles& tiles, const Floor& floor,
                     const std::vector<PortRule>& rules) {
  const Point size = floor.frame.size;
  const auto pitch = static_cast<double>(tiles.port_pitch);
  const auto along =
      static_cast<double>(side == Side::left || side == Side::right ? size.y : size.x);
  const auto ports = std::ranges::count(rules, std::optional(side), &PortRule::side);
  if (ports == 0) return;
  const Technology& technology = floor.technology;
  const Length strip = floor.side_strip();
  if (technology.port_edge > strip) {
    refuse(
        "a port at the {} side is within {} um of it, and 'edge' keeps ports further off; lower "
        "'edge', or raise 'pitch'",
        name_of(side), strip);
  }
  if (const auto grid = technology.port_grid;
      grid && ports > grid_lines_at(side, *grid, floor) *
                          static_cast<Length>(along / static_cast<double>(*grid))) {
    refuse(
        "a port at the {} side is within {} um of it, which is the margin and two pitches, and the "
        "'grid' has too few points there for {} port{}; raise 'pitch' to the grid's {} um, or use "
        "a finer 'grid'",
        name_of(side), strip, ports, ports == 1 ? "" : "s", *grid);
  }
  if (static_cast<double>(ports) * std::numbers::pi * pitch * pitch / 4 >
      (along + pitch) * (static_cast<double>(strip - technology.margin) + pitch)) {
    refuse(
        "the {} side is too short for {} ports; share them among several sides, or use a larger "
        "chip",
        name_of(side), ports);
  }
}

}  // namespace

std::vector<PortRule> port_rules(const Netlist& chip, const NetGraph& graph, const Tiles& tiles,
                                 const Floor& floor) {
  const std::vector<PortPlace>& places = chip.technology().port_places;
  for (const PortPlace& place : places) require_possible(chip, place, floor);
  std::vector<PortRule> rules;
  for (std::uint32_t net = 0; net < graph.nets.size(); ++net) {
    for (const std::uint32_t end : {0U, 1U}) {
      if (graph.nets[net].mixers[end] != none) continue;
      const Channel& channel = chip.channels[net];
      const bool is_source = end == 0 || graph.nets[net].role == Role::feed;
      const Component& port = chip.components[(is_source ? channel.from : channel.to).component];
      if (const PortPlace* place = place_for(chip, port)) {
        rules.push_back({{net, end}, place->side, {}, place});
      }
    }
  }
  give_centres(tiles, places, rules);
  for (const Side side : all_sides) require_room_at(side, tiles, floor, rules);

  // Just inside a side's strip, so that other nets have room to pass behind the port.
  const Length off_edge = std::max(floor.side_strip() - floor.technology.port_pitch / 2,
                                   floor.technology.port_edge.value_or(0));
  const Vec low = floor.in_cells({off_edge, off_edge});
  const Vec high = floor.in_cells(floor.frame.size - Point{off_edge, off_edge});
  for (PortRule& rule : rules) {
    const Vec centre = floor.in_cells(rule.centre.value_or(Point()));
    rule.goal = rule.side ? Rect().grown(HUGE_VAL) : Rect{centre, centre};
    if (rule.side == Side::left) rule.goal.high.x = low.x;
    if (rule.side == Side::right) rule.goal.low.x = high.x;
    if (rule.side == Side::top) rule.goal.high.y = low.y;
    if (rule.side == Side::bottom) rule.goal.low.y = high.y;
  }
  return rules;
}

}  // namespace netlist::routing
