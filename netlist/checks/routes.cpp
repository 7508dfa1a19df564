// The rules that each route and each mixer's paths must keep by themselves.
#include <fmt/core.h>

#include <algorithm>
#include <numbers>

#include "netlist/checks/approach.h"
#include "netlist/checks/checks.h"
#include "netlist/physics/network.h"

namespace netlist {
namespace {

using checks::tangent_length;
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

double turn_at(const Piece& piece, std::size_t corner) {
  return turn_at(piece.points[corner - 1], piece.points[corner], piece.points[corner + 1]);
}

/// Reports the faults of one channel or mixer.
struct Blame {
  const std::string& id;
  Findings& findings;

  /// Returns `holds`.
  bool unless(bool holds, std::string_view rule, Point place, std::string_view message) const {
    if (!holds) findings.fault(rule, id, place, std::string(message));
    return holds;
  }
};

bool has_centre_line(const Piece& piece, Point near, const Blame& blame) {
  const std::vector<Point>& points = piece.points;
  if (!blame.unless(points.size() >= 2 && std::ranges::adjacent_find(points) == points.end(),
                    "route", points.empty() ? near : points[0], "has a segment of no length") ||
      !blame.unless(piece.width > 0 && piece.radius >= 0, "route", points[0],
                    "has a piece with no width, or a radius under 0")) {
    return false;
  }
  double taken = 0;
  for (std::size_t p = 1; p < points.size(); ++p) {
    const double next = p + 1 < points.size() ? tangent_length(piece, turn_at(piece, p)) : 0;
    const double room = (vec_of(points[p]) - vec_of(points[p - 1])).length() + tangent_allowance_um;
    if (!blame.unless(taken + next <= room, "bend", points[p - 1],
                      "has a segment that is too short for its bends")) {
      return false;
    }
    taken = next;
  }
  return true;
}

bool is_unbroken(const Path& path, Point near, const Blame& blame) {
  if (!blame.unless(!path.empty(), "route", near, "is not routed")) return false;
  for (std::size_t p = 0; p < path.size(); ++p) {
    if (!has_centre_line(path[p], near, blame)) return false;
    const Point last = p > 0 ? path[p - 1].points.back() : path[p].points.front();
    if (!blame.unless(last == path[p].points.front(), "route", last, "breaks between two pieces")) {
      return false;
    }
  }
  return true;
}

void check_ends(const Path& path, Point start, Point end, std::string_view message,
                const Blame& blame) {
  if (blame.unless(start_of(path) == start, "route", start, message)) {
    blame.unless(end_of(path) == end, "route", end, message);
  }
}

void check_mixer_continuity(const Footprint& mixer, const MixerPaths& paths, const Blame& blame) {
  const Point centre = mixer.box.centre();
  if (!blame.unless(!paths.body.empty(), "route", centre, "has no paths")) return;
  if (!is_unbroken(paths.body, centre, blame)) return;
  for (std::size_t side = 0; side < 2; ++side) {
    if (is_unbroken(paths.inlets[side], centre, blame)) {
      check_ends(paths.inlets[side], mixer.ports[side], start_of(paths.body),
                 "has an inlet that does not run from its port to the joint", blame);
    }
    if (is_unbroken(paths.outlets[side], centre, blame)) {
      check_ends(paths.outlets[side], end_of(paths.body), mixer.ports[2 + side],
                 "has an outlet that does not run from the fork to its port", blame);
    }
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
    if (piece.width < technology.min_width || piece.width > widest) {
      blame.findings.fault("width", blame.id, piece.points[0],
                           fmt::format("has a piece {} um wide, and the technology allows {} to {}",
                                       piece.width, technology.min_width, widest));
    }
    blame.unless(0 <= piece.layer && piece.layer < technology.layers, "layer", piece.points[0],
                 "has a piece on a layer that the chip lacks");
    for (std::size_t corner = 1; corner + 1 < piece.points.size(); ++corner) {
      if (!blame.unless(
              2 * piece.radius >= piece.width || std::abs(turn_at(piece, corner)) < straight,
              "bend", piece.points[corner], "has a bend tighter than half its width")) {
        break;
      }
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
    for (std::size_t corner = 1; corner + 1 < piece.points.size(); ++corner) {
      turned += std::abs(turn_at(piece, corner));
    }
  }
  blame.unless(turned >= pi * static_cast<double>(technology.bends) - max_kink, "mixer",
               mixer.box.centre(), "has too few bends to mix");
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
  blame.unless(std::abs(from_centre - static_cast<double>(radius)) <= rim_allowance_um, "well",
               well.ports[0], "has its port off its rim");
}

void check_square_to_edge(Point port, Point next, const Box& cell, const Blame& blame) {
  const bool is_on_side = port.x == cell.x || port.x == cell.x + cell.width;
  const Point within = is_on_side ? Point{2 * cell.x + cell.width - port.x, port.y}
                                  : Point{port.x, 2 * cell.y + cell.height - port.y};
  blame.unless(std::abs(turn_at(within, port, next)) <= max_kink, "kink", port,
               "does not leave a cell square to its edge");
}

void check_channel(const Subject& subject, const Channel& channel, const Blame& blame) {
  const Path& route = subject.chip.route(channel);
  check_pieces(route, subject.technology, 1, blame);
  const Component& source = subject.chip.components[channel.from.component];
  const Component& sink = subject.chip.components[channel.to.component];
  if (subject.technology.cell(source.kind)) {
    check_square_to_edge(start_of(route), route[0].points[1], subject.chip.footprint(source).box,
                         blame);
  } else if (source.kind == Kind::mixer) {
    check_kink(subject.chip.paths(source).outlets[channel.from.port - inlets(Kind::mixer)].back(),
               route[0], blame);
  }
  if (subject.technology.cell(sink.kind)) {
    check_square_to_edge(end_of(route), before_end(route.back()), subject.chip.footprint(sink).box,
                         blame);
  } else if (sink.kind == Kind::mixer) {
    check_kink(route.back(), subject.chip.paths(sink).inlets[channel.to.port][0], blame);
  }
  blame.unless(route.front().layer == 0, "layer", start_of(route), "does not start on layer 0");
  blame.unless(route.back().layer == 0, "layer", end_of(route), "does not end on layer 0");
  blame.unless(subject.chip.track(channel).layer ==
                   std::ranges::max_element(route, {}, &Piece::layer)->layer,
               "layer", start_of(route), "does not state the highest layer of its route");
  const double length = length_of(route, subject.technology.via_length);
  if (std::abs(length - static_cast<double>(channel.length)) > length_allowance_um) {
    blame.findings.fault(
        "length", channel.id, start_of(route),
        fmt::format("has length {}, but its route is {:.0f} long", channel.length, length));
  }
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
  findings.notice(
      fmt::format("Not every stub lies along its channel's route; one of {} does not.", first->id));
}

}  // namespace

void check_continuity(const Netlist& chip, Findings& findings) {
  for (const Component& part : chip.components) {
    if (part.kind != Kind::mixer || chip.technology().cell(part.kind)) continue;
    check_mixer_continuity(chip.footprint(part), chip.paths(part), {part.id, findings});
  }
  const auto port = [&](End end) {
    return chip.layout().footprints[end.component].ports[end.port];
  };
  for (const Channel& channel : chip.channels) {
    const Blame blame{channel.id, findings};
    if (!is_unbroken(chip.route(channel), port(channel.from), blame)) continue;
    check_ends(chip.route(channel), port(channel.from), port(channel.to),
               "does not run from port to port", blame);
  }
}

void check_routes(const Subject& subject, Findings& findings) {
  for (const Component& part : subject.chip.components) {
    if (subject.technology.cell(part.kind)) continue;
    const Footprint& footprint = subject.chip.footprint(part);
    if (part.kind == Kind::mixer) {
      check_mixer(footprint, subject.chip.paths(part), subject.technology, {part.id, findings});
    } else {
      check_well(footprint, subject.technology, {part.id, findings});
    }
  }
  for (const Channel& channel : subject.chip.channels) {
    check_channel(subject, channel, {channel.id, findings});
  }
  note_stray_stubs(subject.chip, findings);
}

}  // namespace netlist
