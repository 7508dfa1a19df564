#include "netlist/model/cells.h"
#include "netlist/model/shapes.h"
#include "netlist/model/widths.h"

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <utility>

namespace netlist {
namespace {

/// Of a box that someone has made far too long.
constexpr Length most_drawn_bends = 10'000;

/// Solving for it takes far longer than drawing a mixer, of which a chip may have a million.
Length body_width(const Technology& technology) {
  thread_local std::array<Length, 3> known = {};
  if (known[0] != technology.channel_width || known[1] != technology.channel_depth) {
    known = {technology.channel_width, technology.channel_depth, Widths(technology).body};
  }
  return known[2];
}

/// How far `to` lies beyond `from`.
Length progress(Point from, Point to, Point heading) {
  return (to.x - from.x) * heading.x + (to.y - from.y) * heading.y;
}

/// To the right of a flow that runs down the page.
Point across_of(Point heading) { return {heading.y, -heading.x}; }

/// The bend length at which a mixer with these sizes takes its time. Its body carries two pumps'
/// flow, and its four arms one each.
Length timed_bend_length(const Technology& technology, Length body, Length bends, Length long_side,
                         Length port_offset) {
  const Length inset = (body + 1) / 2;
  const double in_body = mixing_um(technology) - 2.0 * static_cast<double>(inset + port_offset);
  const double length =
      2 * in_body * static_cast<double>(technology.channel_width) / static_cast<double>(body);
  return (std::llround(length) - long_side + 2 * inset + bends) / (2 * bends) - body;
}

std::vector<Point> without_repeats(std::vector<Point> points) {
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace

LibraryCell shape_of(const Technology& technology, Kind kind) {
  if (const auto& cell = technology.cell(kind)) return *cell;
  const Length radius = technology.port_radius;
  if (kind != Kind::mixer) return {"", {2 * radius, 2 * radius}, {{radius, 0}}};
  const Length body = body_width(technology);
  // A router has a track for each port, and one between them.
  const Length offset = technology.channel_width + technology.channel_spacing;
  const auto height_with = [&](Length bends) {
    const Length least = (2 * bends + 3) * body + 2 * bends * technology.bend_spacing +
                         2 * technology.channel_spacing;
    return least + least % 2;
  };
  const auto length_with = [&](Length bends) {
    return timed_bend_length(technology, body, bends, height_with(bends), offset);
  };
  // A bend is two half turns.
  Length bends = (technology.bends + 1) / 2;
  while (bends > 1 && length_with(bends) < 1) --bends;
  while (length_with(bends) > std::max(technology.bend_length, height_with(bends)) &&
         length_with(bends + 1) > 0) {
    ++bends;
  }
  const Length half = std::max((length_with(bends) + 1) / 2 + body, offset + body);
  const Length height = height_with(bends);
  return {
      "",
      {2 * half, height},
      {{half - offset, 0}, {half + offset, 0}, {half - offset, height}, {half + offset, height}}};
}

PlacedMixer::PlacedMixer(const Netlist& chip, const Component& part) {
  const Footprint& mixer = chip.footprint(part);
  const Technology& technology = chip.technology();
  const bool is_balanced = mixer_resistance(chip).has_value();
  heading = outward(mixer.box, mixer.ports[0]) * -1;
  const Box& box = mixer.box;
  const Length long_side = heading.x == 0 ? box.height : box.width;
  const Length short_side = heading.x == 0 ? box.width : box.height;

  // With n bends the flow passes 2n + 3 channels, with 2n gaps within the serpentine, one before
  // it and one or two after it. A gap is at least half a channel.
  const Length wanted = is_balanced ? body_width(technology) : technology.channel_width;
  width =
      std::max<Length>(1, std::min({wanted, long_side / (is_balanced ? 5 : 8), short_side / 2}));
  arm_width = std::min(width, technology.channel_width);
  const auto gaps_for = [&](Length count) { return long_side - (2 * count + 3) * width; };
  const auto wanted_for = [&](Length count) {
    return 2 * count * technology.bend_spacing + (is_balanced ? 2 : 3) * technology.channel_spacing;
  };
  bends = is_balanced ? std::clamp<Length>(
                            (gaps_for(0) - wanted_for(0)) / (2 * (width + technology.bend_spacing)),
                            1, most_drawn_bends)
                      : technology.bends;
  if (gaps_for(bends) < wanted_for(bends)) {
    bends = std::max<Length>(1, std::min(bends, (long_side - 5 * width) / (3 * width)));
  }
  bend_spacing = gaps_for(bends) >= wanted_for(bends)
                     ? technology.bend_spacing
                     : std::max<Length>(1, gaps_for(bends) / (2 * bends + 3));
  bend_length = is_balanced ? timed_bend_length(technology, width, bends, long_side,
                                                distance(mixer.ports[0], mixer.ports[1]) / 2)
                            : technology.bend_length;
  bend_length = std::max<Length>(1, std::min(bend_length, short_side - 2 * width));

  const Length inset = (width + 1) / 2;
  const Length serpentine = (2 * bends + 1) * width + 2 * bends * bend_spacing;
  const Length gap =
      std::max<Length>(0, (long_side - serpentine - 2 * width) / (is_balanced ? 2 : 3));
  const Point entry = box.centre() + heading * progress(box.centre(), mixer.ports[0], heading);
  joint = entry + heading * inset;
  serpentine_in = entry + heading * (width + gap);
  serpentine_out = serpentine_in + heading * serpentine;
  splitter_in = entry + heading * (long_side - width - (is_balanced ? gap / 2 : gap));
  fork = entry + heading * (long_side - inset);

  const Point across = across_of(heading);
  const Length first = progress(fork, mixer.ports[2], across);
  const Length second = progress(fork, mixer.ports[3], across);
  reach = std::max(inset + 1, std::min(std::abs(first), std::abs(second)));
  const Point to_first = across * (first <= second ? -reach : reach);
  tips = {fork + to_first, fork - to_first};
  for (std::size_t port = 0; port < arms.size(); ++port) {
    const Point edge = mixer.ports[port];
    const Point corner = edge - outward(box, edge) * inset;
    const Point junction = port < 2 ? joint : fork;
    const Point elbow = junction + across * progress(junction, corner, across);
    arms[port] = without_repeats(port < 2 ? std::vector{edge, corner, elbow, joint}
                                          : std::vector{fork, tips[port - 2], elbow, corner, edge});
  }
}

MixerPaths PlacedMixer::paths() const {
  const Point across = across_of(heading);
  const Length swing = (bend_length + width) / 2;
  Point middle = serpentine_in + heading * ((width + 1) / 2);
  std::vector<Point> body = {joint, middle};
  for (Length turn = 0; turn < 2 * bends; ++turn) {
    const Length side = turn % 2 == 0 ? -swing : swing;
    body.push_back(middle + across * side);
    middle = middle + heading * (width + bend_spacing);
    body.push_back(middle + across * side);
  }
  body.insert(body.end(), {middle, fork});
  const auto path = [&](std::vector<Point> points, Length across_um) {
    points = without_repeats(std::move(points));
    return points.size() < 2 ? Path() : Path{{0, across_um, 0, std::move(points)}};
  };
  const auto arm = [&](std::size_t port) { return path(arms.at(port), arm_width); };
  return {{arm(0), arm(1)}, path(std::move(body), width), {arm(2), arm(3)}};
}

}  // namespace netlist
