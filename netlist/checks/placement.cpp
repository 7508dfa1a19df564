#include <fmt/core.h>

#include <algorithm>
#include <functional>
#include <map>
#include <queue>

#include "netlist/verify.h"

namespace netlist {
namespace {

/// In half micrometres, so that the sides of a stub of odd width are whole.
struct Shape {
  Length left;
  Length top;
  Length right;
  Length bottom;
  const std::string* id;
  bool is_stub;
};

Shape shape_of(const Component& part) {
  const Box& box = part.box;
  return {2 * box.x, 2 * box.y, 2 * (box.x + box.width), 2 * (box.y + box.height), &part.id, false};
}

Shape shape_of(const Segment& stub, const Channel& channel) {
  const auto [left, right] = std::minmax(stub.start.x, stub.end.x);
  const auto [top, bottom] = std::minmax(stub.start.y, stub.end.y);
  const Length wider = top == bottom ? 0 : channel.width;
  const Length taller = top == bottom ? channel.width : 0;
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

void check_stubs(const Netlist& chip, const Channel& channel, Faults& faults) {
  for (std::size_t side = 0; side < 2; ++side) {
    const End end = side == 0 ? channel.from : channel.to;
    const Component& part = chip.components[end.component];
    const std::string_view port = port_names(part.kind)[end.port];
    if (channel.stubs[side].start != part.ports[end.port]) {
      faults.push_back({channel.id, fmt::format("has a stub off port {} of {}", port, part.id)});
    } else if (!points_away(channel.stubs[side], part.box)) {
      faults.push_back({part.id, fmt::format("has a stub of {} on port {} that does not point away "
                                             "from its edge",
                                             channel.id, port)});
    }
  }
  if (channel.length < shortest_length(channel)) {
    faults.push_back({channel.id, fmt::format("has length {}, but its shortest way is {}",
                                              channel.length, shortest_length(channel))});
  }
}

/// Sweeps down the chip. The shapes on the sweep line stay disjoint, as one that overlaps is
/// reported and left out, so only a shape's two neighbours there can overlap it.
void check_overlaps(std::vector<Shape> shapes, Faults& faults) {
  std::ranges::stable_sort(shapes, {}, &Shape::top);
  std::map<Length, const Shape*> line;
  using Ending = std::pair<Length, Length>;  // bottom and left
  std::priority_queue<Ending, std::vector<Ending>, std::greater<>> endings;
  for (const Shape& shape : shapes) {
    for (; !endings.empty() && endings.top().first <= shape.top; endings.pop()) {
      line.erase(endings.top().second);
    }
    const auto after = line.lower_bound(shape.right);
    if (after != line.begin() && std::prev(after)->second->right > shape.left) {
      const Shape& other = *std::prev(after)->second;
      faults.push_back(
          {*shape.id, fmt::format("{}overlaps {}{}", shape.is_stub ? "has a stub that " : "",
                                  other.is_stub ? "a stub of " : "", *other.id)});
      continue;
    }
    line.emplace_hint(after, shape.left, &shape);
    endings.emplace(shape.bottom, shape.left);
  }
}

}  // namespace

Faults check_geometry(const Netlist& chip) {
  Faults faults;
  std::vector<Shape> shapes;
  shapes.reserve(chip.components.size() + 2 * chip.channels.size());
  const auto add = [&](const Shape& shape) {
    const std::string subject = shape.is_stub ? "has a stub that " : "";
    if (shape.left >= shape.right || shape.top >= shape.bottom) {
      faults.push_back({*shape.id, subject + "has no area"});
      return;
    }
    if (shape.left < 0 || shape.top < 0 || shape.right > 2 * chip.size.x ||
        shape.bottom > 2 * chip.size.y) {
      faults.push_back({*shape.id, subject + "reaches off the chip"});
    }
    shapes.push_back(shape);
  };
  for (const Component& part : chip.components) add(shape_of(part));
  for (const Channel& channel : chip.channels) {
    check_stubs(chip, channel, faults);
    for (const Segment& stub : channel.stubs) add(shape_of(stub, channel));
  }
  check_overlaps(std::move(shapes), faults);
  return faults;
}

}  // namespace netlist
