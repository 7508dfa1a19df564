#include "netlist/model/shapes.h"

#include <algorithm>
#include <cstdlib>
#include <utility>

namespace netlist {
namespace {

Point step(Point from, Point heading, Length way) {
  return {from.x + heading.x * way, from.y + heading.y * way};
}

/// How far `to` lies beyond `from`.
Length progress(Point from, Point to, Point heading) {
  return (to.x - from.x) * heading.x + (to.y - from.y) * heading.y;
}

/// To the right of a flow that runs down the page.
Point across_of(Point heading) { return {heading.y, -heading.x}; }

/// Into the box, from the edge on which a port lies.
Point inward(Point port, const Box& box) {
  if (port.y == box.y) return {0, 1};
  if (port.y == box.y + box.height) return {0, -1};
  return {port.x == box.x ? 1 : -1, 0};
}

std::vector<Point> without_repeats(std::vector<Point> points) {
  points.erase(std::unique(points.begin(), points.end()), points.end());
  return points;
}

}  // namespace

PlacedMixer::PlacedMixer(const Footprint& mixer, const Technology& technology)
    : heading(inward(mixer.ports[0], mixer.box)) {
  const Box& box = mixer.box;
  const Length long_side = heading.x == 0 ? box.height : box.width;
  const Length short_side = heading.x == 0 ? box.width : box.height;

  // With n bends the flow passes 2n + 3 channels, with 2n gaps within the serpentine, one before
  // it and two after it. A gap is at least half a channel.
  width = std::max<Length>(1, std::min({technology.channel_width, long_side / 8, short_side / 2}));
  const auto gaps_for = [&](Length count) { return long_side - (2 * count + 3) * width; };
  const auto wanted_for = [&](Length count) {
    return 2 * count * technology.bend_spacing + 3 * technology.channel_spacing;
  };
  bends = technology.bends;
  if (gaps_for(bends) < wanted_for(bends)) {
    bends = std::max<Length>(1, std::min(bends, (long_side - 5 * width) / (3 * width)));
  }
  bend_spacing = gaps_for(bends) >= wanted_for(bends)
                     ? technology.bend_spacing
                     : std::max<Length>(1, gaps_for(bends) / (2 * bends + 3));
  bend_length = std::max<Length>(1, std::min(technology.bend_length, short_side - 2 * width));

  const Length inset = (width + 1) / 2;
  const Length serpentine = (2 * bends + 1) * width + 2 * bends * bend_spacing;
  const Length gap = std::max<Length>(0, (long_side - serpentine - 2 * width) / 3);
  const Point entry = step(box.centre(), heading, progress(box.centre(), mixer.ports[0], heading));
  joint = step(entry, heading, inset);
  serpentine_in = step(entry, heading, width + gap);
  serpentine_out = step(serpentine_in, heading, serpentine);
  splitter_in = step(entry, heading, long_side - width - gap);
  fork = step(entry, heading, long_side - inset);

  const Point across = across_of(heading);
  const Length first = progress(fork, mixer.ports[2], across);
  const Length second = progress(fork, mixer.ports[3], across);
  reach = std::max(inset + 1, std::min(std::abs(first), std::abs(second)));
  tips = {step(fork, across, first <= second ? -reach : reach),
          step(fork, across, first <= second ? reach : -reach)};
  for (std::size_t port = 0; port < arms.size(); ++port) {
    const Point edge = mixer.ports[port];
    const Point corner = step(edge, inward(edge, box), inset);
    const Point junction = port < 2 ? joint : fork;
    const Point elbow = step(junction, across, progress(junction, corner, across));
    arms[port] = without_repeats(port < 2 ? std::vector{edge, corner, elbow, joint}
                                          : std::vector{fork, tips[port - 2], elbow, corner, edge});
  }
}

MixerPaths PlacedMixer::paths() const {
  const Point across = across_of(heading);
  const Length swing = (bend_length + width) / 2;
  Point middle = step(serpentine_in, heading, (width + 1) / 2);
  std::vector<Point> body = {joint, middle};
  for (Length turn = 0; turn < 2 * bends; ++turn) {
    const Length side = turn % 2 == 0 ? -swing : swing;
    body.push_back(step(middle, across, side));
    middle = step(middle, heading, width + bend_spacing);
    body.push_back(step(middle, across, side));
  }
  body.insert(body.end(), {middle, fork});
  const auto path = [&](std::vector<Point> points) {
    points = without_repeats(std::move(points));
    return points.size() < 2 ? Path() : Path{{0, width, 0, std::move(points)}};
  };
  return {{path(arms[0]), path(arms[1])}, path(std::move(body)), {path(arms[2]), path(arms[3])}};
}

}  // namespace netlist
