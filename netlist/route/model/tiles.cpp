#include "netlist/route/model/tiles.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "netlist/model/cells.h"
#include "netlist/route.h"

namespace netlist::routing {
namespace {

/// Widths of link that are tried, from the technology's own to the widest that a droplet fills.
constexpr Length link_choices = 48;
/// The most cells that one body, or one outlet's ballast, may take.
constexpr double most_cells_of_a_part = 5000;
/// A body is this much longer than its mixing time asks, since flows are not exactly even.
constexpr double mixing_reserve = 1.002;
/// Cells are made larger, if need be, so that no port or via spans many more than this.
constexpr Length coarse_grain = 8;
constexpr Length fine_grain = 16;
/// See `Delays`.
constexpr double near_tie_steps = 6;
/// A typical mixer, for choosing widths: so many mixers lie below it, with so many cells between
/// each two, and its links wait for this share of a body's time.
constexpr double typical_height = 5;
constexpr double typical_link_cells = 4;
constexpr double typical_wait = 0.5;

/// A trimmer makes up for a body's mismatch only on the whole, so droplets that fill a part of the
/// body shift splits. In fine channels, a percent of mismatch above the first figure is worth a
/// tenth of the area.
constexpr double harmless_mismatch = 0.005;
constexpr double mismatch_price = 10;
/// A trimmer that is narrower than its body by this share needs a body's drop of ballast.
constexpr double steep_trimmer = 0.05;

constexpr double saving_per_radius = 2 - std::numbers::pi / 2;

constexpr Length ceiling(Length value, Length step) { return (value + step - 1) / step; }

/// The body with this many runs in the fewest cells.
std::optional<Body> body_with(int runs, const Tiles& tiles, const Technology& technology) {
  const Widths& widths = tiles.widths;
  const Length pitch = tiles.pitch;
  Body body;
  body.runs = runs;
  body.inset = ceiling(std::max<Length>(0, widths.body + technology.channel_spacing - pitch), 2);
  const Length turn = 2 * ceiling(widths.body + technology.bend_spacing, 2);
  body.columns = static_cast<int>(ceiling((runs - 1) * turn + 2 * body.inset, pitch)) + 1;
  const Length across = (body.columns - 1) * pitch - 2 * body.inset;
  body.radius = across / (runs - 1) / 2;
  // A delay is a drop, in micrometres of link.
  const double least_drop = technology.timing.mixer_ms.get_d() / widths.milliseconds();
  double wanted = mixing_reserve * least_drop * 2 * widths.link / widths.body;
  for (body.rows = 2; 1.0 * body.rows * body.columns < most_cells_of_a_part;) {
    const double fixed =
        (body.rows + 1.0) * pitch + across - 2.0 * (runs - 1) * saving_per_radius * body.radius;
    const double run = std::max(2.0 * body.radius, std::ceil((wanted - fixed) / (runs - 1)));
    if (run > (body.rows - 1.0) * pitch - 2 * body.inset) {
      ++body.rows;
      continue;
    }
    body.run_length = static_cast<Length>(run);
    const double length = fixed + (runs - 1) * run;
    const auto trimmer = widths.body_trimmer(length, pitch + body.run_length - body.radius - 1);
    if (!trimmer) return std::nullopt;
    body.trimmer = *trimmer;
    body.drop = 2 * ((length - trimmer->length) * widths.drop(widths.body) +
                     trimmer->length * widths.drop(trimmer->width));
    if (body.drop >= least_drop) return body;
    // In a fine channel, the trimmer's one micrometre less takes a percent or more off the time.
    wanted = length * mixing_reserve * least_drop / body.drop;
  }
  return std::nullopt;
}

std::optional<Body> smallest_body(const Tiles& tiles, const Technology& technology) {
  // Of two that are equally large, the squarer packs better.
  const auto size = [](const Body& body) { return (body.columns + 1) * (body.rows + 1); };
  std::optional<Body> best;
  const Length fewest = std::max<Length>(3, (technology.bends + 1) | 1);
  for (Length runs = fewest; 2.0 * runs < most_cells_of_a_part; runs += 2) {
    const auto body = body_with(static_cast<int>(runs), tiles, technology);
    if (best && (!body || size(*body) >= size(*best))) break;
    best = body;
  }
  return best;
}

/// A cell lies with its port on the channel's axis, so its centre may be off the tile's. Returns
/// the most by which any is.
Length size_ports(const Technology& technology, Tiles& tiles) {
  const auto extent = [&](Kind kind) {
    const auto& cell = technology.cell(kind);
    if (!cell) return std::array<Length, 3>{technology.port_radius, technology.port_radius, 0};
    tiles.has_square_ports = true;
    const std::size_t along = cell->ports[0][0] % cell->size[0] == 0 ? 0 : 1;
    const Length at = cell->ports[0].at(1 - along);
    const Length side = cell->size.at(1 - along);
    // Half its depth, its reach to either side, and its port's distance from the edge's middle.
    return std::array{ceiling(cell->size.at(along), 2), std::max(at, side - at),
                      std::abs(side / 2 - at)};
  };
  tiles.inlet_rim = extent(Kind::dispenser)[0];
  tiles.outlet_rim = std::max(extent(Kind::reservoir)[0], extent(Kind::waste)[0]);
  tiles.port_radius = technology.port_radius;
  Length off_centre = 0;
  for (const Kind kind : {Kind::dispenser, Kind::reservoir, Kind::waste}) {
    const auto [depth, reach, offset] = extent(kind);
    tiles.port_radius = std::max({tiles.port_radius, depth, reach});
    off_centre =
        std::max(off_centre, offset + (kind == Kind::dispenser ? 0 : tiles.outlet_rim - depth));
  }
  const bool fixes_centres =
      technology.port_grid || technology.port_edge ||
      std::ranges::any_of(technology.port_places,
                          [](const PortPlace& place) { return !place.side; });
  if (off_centre > 0 && fixes_centres) {
    throw Unroutable("port",
                     "a 'grid', an 'edge' or centres in 'places' need cells whose port is in the "
                     "middle of an edge, and outlets of one depth; give these ports sides instead");
  }
  return off_centre;
}

/// All but the body. Nothing if a via cannot be trimmed.
std::optional<Tiles> grid_with(const Widths& widths, const Technology& technology, Length grain) {
  Tiles tiles;
  tiles.widths = widths;
  const Length wall = technology.channel_spacing;
  const Length off_centre = size_ports(technology, tiles);
  const Length widest = std::max(widths.link, widths.feed);
  const Length largest =
      std::max({technology.port_pitch, 2 * technology.port_radius, 2 * technology.via_radius});
  tiles.pitch = 2 * ceiling(std::max(widest + wall, largest / grain), 2);
  tiles.radius = std::min(tiles.pitch / 2, 2 * widest);

  const Length clearance = std::max(wall, technology.port_clearance.value_or(0));
  // Any two tiles may be neighbours, so each leaves half a wall inside its border.
  tiles.overhang = ceiling(tiles.pitch - wall, 2);
  const Length to_next_centre = std::max(clearance + tiles.overhang, tiles.radius + 1);
  const Length around_port = std::max(tiles.port_radius, ceiling(widest, 2)) + to_next_centre;
  tiles.port_reach = static_cast<int>(ceiling(around_port, tiles.pitch)) - 1;
  tiles.port_length = static_cast<int>(ceiling(2 * around_port, tiles.pitch)) - 1;
  tiles.port_disc =
      tiles.has_square_ports && has_floorplan(technology)
          ? std::llround(std::numbers::sqrt2 * static_cast<double>(tiles.port_radius)) + 1
          : tiles.port_radius;
  tiles.port_pitch =
      std::max(technology.port_pitch + 2 * off_centre, 2 * tiles.port_disc + clearance);
  tiles.port_halo = std::max(tiles.port_disc, widest) + clearance - wall / 2;

  const Length around_via = technology.via_radius + wall + tiles.overhang;
  tiles.via_reach = std::max(1, static_cast<int>(ceiling(around_via, tiles.pitch)) - 1);
  const auto trimmer = widths.via_trimmer(technology.via_length, tiles.via_reach * tiles.pitch);
  if (!trimmer) return std::nullopt;
  tiles.via_trimmer = *trimmer;
  tiles.via_drop = technology.via_length * widths.drop(widths.feed) +
                   2.0 * trimmer->length * (widths.drop(trimmer->width) - 1);

  tiles.ballast = technology.ballast * widths.drop(widths.feed);
  return tiles;
}

/// A short, steep trimmer holds all of a long body's correction, so a train of droplets that passes
/// it shifts splits. Outlets that resist more hide that.
double trimmer_ballast(const Tiles& tiles) {
  const Widths& widths = tiles.widths;
  const double steepness = static_cast<double>(widths.body - tiles.body.trimmer.width) /
                           static_cast<double>(widths.body);
  if (steepness < steep_trimmer) return 0;
  return std::min(tiles.body.drop * steepness / steep_trimmer,
                  most_cells_of_a_part * static_cast<double>(tiles.pitch));
}

double typical_area(const Tiles& tiles) {
  const auto pitch = static_cast<double>(tiles.pitch);
  const double pressure =
      tiles.ballast + typical_height * (tiles.body.drop + typical_link_cells * pitch);
  const double cells = tiles.body.columns * tiles.body.rows + 2 * tiles.port_cells() +
                       2 * typical_link_cells + (pressure + typical_wait * tiles.body.drop) / pitch;
  const double mismatch = std::max(0.0, tiles.widths.body_mismatch() - harmless_mismatch);
  return cells * pitch * pitch * (1 + mismatch_price * mismatch);
}

/// Links have the width whose delay and drop are nearest to the cell's.
Tiles tiles_for_cell(const LibraryCell& cell, const Technology& technology, Length grain) {
  const Length link =
      Widths(technology).width_with(mixing_um(technology) / static_cast<double>(cell.resistance));
  for (const Length width : {link, std::min(link + 1, widest_channel(technology, 1))}) {
    std::optional<Tiles> tiles = grid_with(Widths(technology, width), technology, grain);
    if (tiles && fit_cell(cell, technology, *tiles)) return *tiles;
  }
  throw Unroutable(
      "cells.mixer.resistance",
      "this resistance takes channels at the very end of the allowed widths, where the router "
      "cannot trim them; lower 'min_width', or change the channels' 'width'");
}

void require_balanceable(const Technology& technology) {
  if (!exact_size(technology) && !technology.port_places.empty()) {
    throw Unroutable("port.places",
                     "on a routed chip, 'places' need a known size; add a 'substrate' under "
                     "'chip', or both 'max_width' and 'max_height'");
  }
  if (technology.min_width > technology.channel_width) {
    throw Unroutable("channel.min_width",
                     fmt::format("channels of {} um are narrower than 'min_width'; lower it, or "
                                 "raise 'width'",
                                 technology.channel_width));
  }
  if (const auto fault = fault_of_window(technology.timing)) {
    throw Unroutable(fault->key, fault->message);
  }
}

}  // namespace

Block Tiles::port_block(GridCell before, GridCell mouth) const {
  const int dx = sign(mouth.x - before.x);
  const int dy = sign(mouth.y - before.y);
  const int deep = port_length - 1;
  return block_between(
      {mouth.x - dy * port_reach, mouth.y - dx * port_reach},
      {mouth.x + dx * deep + dy * port_reach, mouth.y + dy * deep + dx * port_reach});
}

double Tiles::port_cells() const {
  const double apart = static_cast<double>(port_pitch) / static_cast<double>(pitch);
  // Channels may pass between ports, so only about half of the room between them is lost.
  return std::max((2.0 * port_reach + 1) * port_length, apart * apart / 2);
}

std::vector<Point> Tiles::tail_corners(Point heading, Point last, Point port, Length rim) const {
  if (!has_square_ports) {
    return {nearest_point(vec_of(port) +
                          (vec_of(last) - vec_of(port)).unit() * static_cast<double>(rim))};
  }
  if (last.x == port.x || last.y == port.y) return {port - heading * rim};
  return {port - heading * (rim + radius), port - heading * rim};
}

double Tiles::tail(GridCell before, GridCell last, Point port) const {
  const Point heading = {sign(last.x - before.x), sign(last.y - before.y)};
  Point at = {last.x * pitch, last.y * pitch};
  Vec way = vec_of(heading);
  double length = 0;
  for (const Point corner : tail_corners(heading, at, port, outlet_rim)) {
    const Vec next = vec_of(corner) - vec_of(std::exchange(at, corner));
    length += next.length() - corner_saving(radius, std::exchange(way, next), next);
  }
  return length;
}

double corner_saving(Length radius, Vec in, Vec out) {
  const double turn = std::abs(std::atan2(cross(in, out), dot(in, out)));
  return radius * (2 * std::tan(turn / 2) - turn);
}

double Tiles::bend_saving() const { return saving_per_radius * static_cast<double>(radius); }

Delays Tiles::delays() const {
  return {body.drop / static_cast<double>(pitch), ballast / static_cast<double>(pitch),
          near_tie_steps};
}

double Tiles::drop(Role role, Pins pins, const RouteTally& tally,
                   std::optional<double> own_tail) const {
  const auto inset = [&](int of_pin) {
    return cell ? cell->leads.at(of_pin).drop
                : static_cast<double>(of_pin % 3 == 0 ? body.inset : -body.inset);
  };
  const double centres = 1.0 * tally.steps * pitch - tally.bends * bend_saving();
  if (role == Role::link) return centres + inset(pins[0]) + inset(pins[1]) + tally.vias * via_drop;
  // An outlet ends on the rim of its port.
  const double tail = own_tail.value_or((port_length - 1) * pitch / 2.0 - outlet_rim);
  return centres + inset(pins[0]) + tail + tally.vias * via_drop;
}

Tiles tiles_for(const Technology& technology, std::size_t mixers) {
  require_balanceable(technology);
  const Length grain = mixers > most_coarse_mixers ? fine_grain : coarse_grain;
  std::optional<Tiles> best;
  const auto& cell = technology.cell(Kind::mixer);
  if (cell) best = tiles_for_cell(*cell, technology, grain);
  const Length widest = widest_channel(technology, 1);
  const Length step = 1 + (widest - technology.channel_width) / link_choices;
  for (Length link = technology.channel_width; !cell && link <= widest; link += step) {
    const Widths widths(technology, link);
    if (widths.body == 0) break;
    auto tiles = grid_with(widths, technology, grain);
    const auto body = tiles ? smallest_body(*tiles, technology) : std::nullopt;
    if (!body) continue;
    tiles->body = *body;
    tiles->ballast = std::max(tiles->ballast, trimmer_ballast(*tiles));
    if (!best || typical_area(*tiles) < typical_area(*best)) best = tiles;
  }
  if (!best) {
    throw Unroutable(
        "mixer.time_ms",
        "no mixer's body can be drawn for this technology; lower 'time_ms' or 'bends', "
        "or widen the channels");
  }
  if (best->ballast > most_cells_of_a_part * static_cast<double>(best->pitch)) {
    throw Unroutable("channel.ballast",
                     "every outlet would be thousands of turns long; lower 'ballast'");
  }
  if (technology.port_grid) {
    // A tile then has room for any centre within half a cell of its middle, and before that a cell
    // in which the channel turns toward it.
    best->port_reach = static_cast<int>(ceiling(best->port_halo, best->pitch));
    best->port_length = 2 * best->port_reach + 2;
  }
  return *best;
}

}  // namespace netlist::routing
