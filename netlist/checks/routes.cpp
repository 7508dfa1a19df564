// The rules that each route and each mixer's paths must keep by themselves.
#include <algorithm>
#include <numbers>

#include "netlist/checks/strokes.h"
#include "netlist/physics/network.h"

namespace netlist {
namespace {

using checks::tangent_at;
using checks::turn_at;
using std::numbers::pi;

// These allow for coordinates that are rounded to whole micrometres.
constexpr double max_kink = 5 * pi / 180;
constexpr double tangent_allowance_um = 1;
constexpr double length_allowance_um = 2;
constexpr double rim_allowance_um = 4;
/// A turn of less is no corner.
constexpr double straight = 1e-9;

Point start_of(const Path& path) { return path.front().points.front(); }
Point end_of(const Path& path) { return path.back().points.back(); }
Point before_end(const Piece& piece) { return piece.points[piece.points.size() - 2]; }

/// Reports the faults of one channel or mixer.
struct Blame {
  const std::string& id;
  Findings& findings;

  /// Returns `holds`.
  template <class... Args>
  bool unless(bool holds, std::string_view rule, Point place,
              fmt::format_string<const Args&...> message, const Args&... args) const {
    return findings.require(holds, rule, {id, place}, message, args...);
  }
};

bool has_centre_line(const Piece& piece, Point near, const Blame& blame) {
  const std::vector<Point>& points = piece.points;
  bool holds =
      blame.unless(points.size() >= 2 && std::ranges::adjacent_find(points) == points.end(),
                   "route", points.empty() ? near : points[0], "has a segment of no length") &&
      blame.unless(piece.width > 0 && piece.radius >= 0, "route", points[0],
                   "has a piece with no width, or a radius under 0");
  for (std::size_t p = 1; holds && p < points.size(); ++p) {
    const double room = (vec_of(points[p]) - vec_of(points[p - 1])).length() + tangent_allowance_um;
    holds = blame.unless(tangent_at(piece, p - 1) + tangent_at(piece, p) <= room, "bend",
                         points[p - 1], "has a segment that is too short for its bends");
  }
  return holds;
}

bool is_unbroken(const Path& path, Point near, const Blame& blame) {
  bool holds = blame.unless(!path.empty(), "route", near, "is not routed");
  for (std::size_t p = 0; holds && p < path.size(); ++p) {
    holds = has_centre_line(path[p], near, blame) &&
            (p == 0 || blame.unless(path[p - 1].points.back() == path[p].points.front(), "route",
                                    path[p - 1].points.back(), "breaks between two pieces"));
  }
  return holds;
}

/// It must run unbroken from `start` to `end`. A fault with no place of its own is put `near`.
void check_way(const Path& path, Point start, Point end, Point near, std::string_view message,
               const Blame& blame) {
  if (!is_unbroken(path, near, blame)) return;
  const bool starts = start_of(path) == start;
  blame.unless(starts && end_of(path) == end, "route", starts ? end : start, "{}", message);
}

void check_mixer_continuity(const Footprint& mixer, const MixerPaths& paths, const Blame& blame) {
  const Point centre = mixer.box.centre();
  if (!blame.unless(!paths.body.empty(), "route", centre, "has no paths")) return;
  if (!is_unbroken(paths.body, centre, blame)) return;
  for (std::size_t side = 0; side < 2; ++side) {
    check_way(paths.inlets[side], mixer.ports[side], start_of(paths.body), centre,
              "has an inlet that does not run from its port to the joint", blame);
    check_way(paths.outlets[side], end_of(paths.body), mixer.ports[2 + side], centre,
              "has an outlet that does not run from the fork to its port", blame);
  }
}

void check_kink(const Piece& first, const Piece& second, const Blame& blame) {
  const Point joint = second.points[0];
  blame.unless(first.layer != second.layer ||
                   std::abs(turn_at(before_end(first), joint, second.points[1])) <= max_kink,
               "kink", joint, "has a sharp corner where two pieces meet");
}

void check_pieces(const Path& path, const Technology& technology, int droplets,
                  const Blame& blame) {
  const auto widest = static_cast<Length>(max_channel_width(technology, droplets));
  for (std::size_t p = 0; p < path.size(); ++p) {
    const Piece& piece = path[p];
    blame.unless(technology.min_width <= piece.width && piece.width <= widest, "width",
                 piece.points[0], "has a piece {} um wide, and the technology allows {} to {}",
                 piece.width, technology.min_width, widest);
    blame.unless(0 <= piece.layer && piece.layer < technology.layers, "layer", piece.points[0],
                 "has a piece on a layer that the chip lacks");
    bool is_round = true;
    for (std::size_t c = 1; is_round && 2 * piece.radius < piece.width && c < piece.points.size();
         ++c) {
      is_round = blame.unless(std::abs(turn_at(piece, c)) < straight, "bend", piece.points[c],
                              "has a bend tighter than half its width");
    }
    if (p > 0) check_kink(path[p - 1], piece, blame);
  }
}

void check_in_box(const Path& path, const Box& box, const Blame& blame) {
  const auto is_outside = [&](Point point) {
    return point.x < box.x || point.x > box.x + box.width || point.y < box.y ||
           point.y > box.y + box.height;
  };
  for (const Piece& piece : path) {
    const auto outside = std::ranges::find_if(piece.points, is_outside);
    const bool is_inside = outside == piece.points.end();
    blame.unless(is_inside && piece.layer == 0, "mixer", is_inside ? piece.points[0] : *outside,
                 "has a path that leaves its box or layer 0");
  }
}

void check_mixer(const Footprint& mixer, const MixerPaths& paths, const Technology& technology,
                 const Blame& blame) {
  const auto& [inlets, body, outlets] = paths;
  for (const Path* path : {inlets.data(), &inlets[1], &body, outlets.data(), &outlets[1]}) {
    check_pieces(*path, technology, path == &body ? 2 : 1, blame);
    check_in_box(*path, mixer.box, blame);
  }
  double turned = 0;
  for (const Piece& piece : body) {
    for (std::size_t c = 0; c < piece.points.size(); ++c) turned += std::abs(turn_at(piece, c));
  }
  blame.unless(turned >= pi * technology.bends - max_kink, "mixer", mixer.box.centre(),
               "has too few bends to mix");
  const Point fork = end_of(body);
  const auto angle = [&](const Path& arm) {
    return turn_at(before_end(body.back()), fork, arm[0].points[1]);
  };
  blame.unless(outlets[0][0].width == outlets[1][0].width &&
                   std::abs(angle(outlets[0]) + angle(outlets[1])) <= max_kink,
               "fork", fork, "has a fork whose arms differ in width or angle");
}

void check_well(const Footprint& well, const Technology& technology, const Blame& blame) {
  const Length radius = technology.port_radius;
  if (!blame.unless(well.box.width == 2 * radius && well.box.height == 2 * radius, "well",
                    well.box.centre(), "is not the size of a port")) {
    return;
  }
  const double from_centre = (vec_of(well.ports[0]) - vec_of(well.box.centre())).length();
  blame.unless(std::abs(from_centre - radius) <= rim_allowance_um, "well", well.ports[0],
               "has its port off its rim");
}

void check_square_to_edge(Point port, Point next, const Box& cell, const Blame& blame) {
  const bool is_on_side = port.x == cell.x || port.x == cell.x + cell.width;
  const Point within = is_on_side ? Point{2 * cell.x + cell.width - port.x, port.y}
                                  : Point{port.x, 2 * cell.y + cell.height - port.y};
  blame.unless(std::abs(turn_at(within, port, next)) <= max_kink, "kink", port,
               "does not leave a cell square to its edge");
}

void check_channel(const Netlist& chip, const Channel& channel, const Blame& blame) {
  const Technology& technology = chip.technology();
  const Path& route = chip.route(channel);
  check_pieces(route, technology, 1, blame);
  const Component& source = chip.components[channel.from.component];
  const Component& sink = chip.components[channel.to.component];
  if (technology.cell(source.kind)) {
    check_square_to_edge(start_of(route), route[0].points[1], chip.footprint(source).box, blame);
  } else if (source.kind == Kind::mixer) {
    check_kink(chip.paths(source).outlets[channel.from.port - 2].back(), route[0], blame);
  }
  if (technology.cell(sink.kind)) {
    check_square_to_edge(end_of(route), before_end(route.back()), chip.footprint(sink).box, blame);
  } else if (sink.kind == Kind::mixer) {
    check_kink(route.back(), chip.paths(sink).inlets[channel.to.port][0], blame);
  }
  blame.unless(route.front().layer == 0, "layer", start_of(route), "does not start on layer 0");
  blame.unless(route.back().layer == 0, "layer", end_of(route), "does not end on layer 0");
  blame.unless(chip.track(channel).layer == std::ranges::max(route, {}, &Piece::layer).layer,
               "layer", start_of(route), "does not state the highest layer of its route");
  const double length = length_of(route, technology.via_length);
  blame.unless(std::abs(length - channel.length) <= length_allowance_um, "length", start_of(route),
               "has length {}, but its route is {:.0f} long", channel.length, length);
}

bool lies_along(const Segment& stub, Point port, Point next) {
  return stub.start == port &&
         (stub.end == port || std::abs(turn_at(stub.end, port, next)) >= pi - max_kink);
}

/// The routes decide, but a tool that knows only stubs would be misled.
void note_stray_stubs(const Netlist& chip, Findings& findings) {
  const auto is_stray = [&](const Channel& channel) {
    const Path& route = chip.route(channel);
    return !lies_along(chip.track(channel).stubs[0], start_of(route), route[0].points[1]) ||
           !lies_along(chip.track(channel).stubs[1], end_of(route), before_end(route.back()));
  };
  const auto first = std::ranges::find_if(chip.channels, is_stray);
  if (first == chip.channels.end()) return;
  findings.notices.push_back(
      fmt::format("Not every stub lies along its channel's route; one of {} does not.", first->id));
}

}  // namespace

void check_continuity(const Netlist& chip, Findings& findings) {
  for (const Component& part : chip.components) {
    if (part.kind != Kind::mixer || chip.technology().cell(part.kind)) continue;
    check_mixer_continuity(chip.footprint(part), chip.paths(part), {part.id, findings});
  }
  for (const Channel& channel : chip.channels) {
    const Point start = *findings.place_of(channel.from);
    check_way(chip.route(channel), start, *findings.place_of(channel.to), start,
              "does not run from port to port", {channel.id, findings});
  }
}

void check_routes(Audit& audit) {
  const Netlist& chip = audit.chip;
  for (const Component& part : chip.components) {
    if (audit.technology.cell(part.kind)) continue;
    if (part.kind == Kind::mixer) {
      check_mixer(chip.footprint(part), chip.paths(part), audit.technology, {part.id, audit});
    } else {
      check_well(chip.footprint(part), audit.technology, {part.id, audit});
    }
  }
  for (const Channel& channel : chip.channels) check_channel(chip, channel, {channel.id, audit});
  note_stray_stubs(chip, audit);
}

}  // namespace netlist
