// The boxes and stubs of a chip that is placed but not routed.
#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <queue>

#include "netlist/checks/checks.h"

namespace netlist {
namespace {

/// In half micrometres, so that the sides of a stub of odd width are whole.
struct Rectangle {
  Length left;
  Length top;
  Length right;
  Length bottom;
  const std::string* id;
  bool is_stub;

  [[nodiscard]] Point centre() const { return {(left + right) / 4, (top + bottom) / 4}; }
};

Rectangle rectangle_of(const Box& box, const Component& part) {
  return {2 * box.x, 2 * box.y, 2 * (box.x + box.width), 2 * (box.y + box.height), &part.id, false};
}

Rectangle rectangle_of(const Segment& stub, Length width, const Channel& channel) {
  const auto [left, right] = std::minmax(stub.start.x, stub.end.x);
  const auto [top, bottom] = std::minmax(stub.start.y, stub.end.y);
  const Length wider = top == bottom ? 0 : width;
  const Length taller = top == bottom ? width : 0;
  return {2 * left - wider,    2 * top - taller, 2 * right + wider,
          2 * bottom + taller, &channel.id,      true};
}

bool points_away(const Segment& stub, const Box& box) {
  const auto [x, y] = stub.start;
  const Point end = stub.end;
  if (y == end.y && box.y <= y && y <= box.y + box.height) {
    return (x == box.x && end.x < x) || (x == box.x + box.width && end.x > x);
  }
  return x == end.x && box.x <= x && x <= box.x + box.width &&
         ((y == box.y && end.y < y) || (y == box.y + box.height && end.y > y));
}

void check_stubs(const Netlist& chip, const Channel& channel, Findings& findings) {
  const Track& track = chip.track(channel);
  for (std::size_t side = 0; side < 2; ++side) {
    const End end = side == 0 ? channel.from : channel.to;
    const Component& part = chip.components[end.component];
    const std::string_view port = port_names(part.kind)[end.port];
    if (track.stubs[side].start != chip.footprint(part).ports[end.port]) {
      findings.fault("stub", channel.id, end,
                     fmt::format("has a stub off port {} of {}", port, part.id));
    } else if (!points_away(track.stubs[side], chip.footprint(part).box)) {
      findings.fault(
          "stub", part.id, end,
          fmt::format("has a stub of {} on port {} that does not point away from its edge",
                      channel.id, port));
    }
  }
  if (channel.length < shortest_length(track)) {
    findings.fault("length", channel,
                   fmt::format("has length {}, but its shortest way is {}", channel.length,
                               shortest_length(track)));
  }
}

/// Sweeps down the chip. The rectangles on the sweep line stay disjoint, as one that overlaps is
/// reported and left out, so only a rectangle's two neighbours there can overlap it.
void check_overlaps(std::vector<Rectangle> rectangles, Findings& findings) {
  std::ranges::stable_sort(rectangles, {}, &Rectangle::top);
  std::map<Length, const Rectangle*> line;
  using Ending = std::pair<Length, Length>;  // bottom and left
  std::priority_queue<Ending, std::vector<Ending>, std::greater<>> endings;
  for (const Rectangle& rectangle : rectangles) {
    for (; !endings.empty() && endings.top().first <= rectangle.top; endings.pop()) {
      line.erase(endings.top().second);
    }
    const auto after = line.lower_bound(rectangle.right);
    if (after != line.begin() && std::prev(after)->second->right > rectangle.left) {
      const Rectangle& other = *std::prev(after)->second;
      const Point corner = {std::max(rectangle.left, other.left) / 2, rectangle.top / 2};
      findings.fault("overlap", *rectangle.id, corner,
                     fmt::format("{}overlaps {}{}", rectangle.is_stub ? "has a stub that " : "",
                                 other.is_stub ? "a stub of " : "", *other.id));
      continue;
    }
    line.emplace_hint(after, rectangle.left, &rectangle);
    endings.emplace(rectangle.bottom, rectangle.left);
  }
}

}  // namespace

void check_placement(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  std::vector<Rectangle> rectangles;
  rectangles.reserve(chip.components.size() + 2 * chip.channels.size());
  const auto add = [&](const Rectangle& rectangle) {
    const std::string lead = rectangle.is_stub ? "has a stub that " : "";
    if (rectangle.left >= rectangle.right || rectangle.top >= rectangle.bottom) {
      findings.fault("outline", *rectangle.id, rectangle.centre(), lead + "has no area");
      return;
    }
    if (rectangle.left < 0 || rectangle.top < 0 || rectangle.right > 2 * chip.layout().size.x ||
        rectangle.bottom > 2 * chip.layout().size.y) {
      findings.fault("outline", *rectangle.id, rectangle.centre(), lead + "reaches off the chip");
    }
    rectangles.push_back(rectangle);
  };
  for (const Component& part : chip.components) add(rectangle_of(chip.footprint(part).box, part));
  for (const Channel& channel : chip.channels) {
    check_stubs(chip, channel, findings);
    const Track& track = chip.track(channel);
    for (const Segment& stub : track.stubs) add(rectangle_of(stub, track.width, channel));
  }
  check_overlaps(std::move(rectangles), findings);
}

}  // namespace netlist
