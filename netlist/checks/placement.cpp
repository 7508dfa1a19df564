// The boxes and stubs of a chip that is placed but not routed, and the cells of any chip.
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

/// In any of the eight orientations.
bool is_instance(const Footprint& part, const LibraryCell& cell) {
  for (unsigned way = 0; way < 8; ++way) {
    const auto laid = [&](std::array<Length, 2> at) {
      return (way & 4) != 0 ? Point{at[1], at[0]} : Point{at[0], at[1]};
    };
    bool is_same = laid(cell.size) == Point{part.box.width, part.box.height};
    for (std::size_t port = 0; const auto& [x, y] : cell.ports) {
      const Point at = part.ports.at(port++);
      is_same = is_same && laid({(way & 1) != 0 ? cell.size[0] - x : x,
                                 (way & 2) != 0 ? cell.size[1] - y : y}) ==
                               Point{at.x - part.box.x, at.y - part.box.y};
    }
    if (is_same) return true;
  }
  return false;
}

/// Of the whole chip, with one wall for each channel.
constexpr double most_covered = 0.9;

}  // namespace

void check_cells(const Subject& subject, Findings& findings) {
  for (const Component& part : subject.chip.components) {
    const auto& cell = subject.technology.cell(part.kind);
    if (!cell || is_instance(subject.chip.footprint(part), *cell)) continue;
    findings.fault("cell", part, "does not have the box and ports of the cell " + cell->name);
  }
}

/// Another tool may still move the parts of a placed chip, so these are notices.
void check_room(const Subject& subject, Findings& findings) {
  const Netlist& chip = subject.chip;
  if (!mixer_resistance(chip)) return;
  const Point size = chip.layout().size;
  Findings tight(chip);
  double covered = 0;
  for (const Component& part : chip.components) {
    const auto& [x, y, width, height] = chip.footprint(part).box;
    covered += static_cast<double>(width) * static_cast<double>(height);
    if (std::min({x, y, size.x - x - width, size.y - y - height}) >= subject.technology.margin) {
      continue;
    }
    tight.fault("margin", part, "lies in the chip's margin");
  }
  check_port_pitch(subject, tight);
  if (!tight.is_clean()) {
    const Fault& first = tight.found.faults[0];
    findings.notice(fmt::format("Some parts must move before the chip is made: {} {}.", first.id,
                                first.message));
  }
  for (const Channel& channel : chip.channels) {
    covered += static_cast<double>(channel.length) *
               static_cast<double>(chip.track(channel).width + subject.technology.channel_spacing);
  }
  const double share = covered / static_cast<double>(size.x) / static_cast<double>(size.y);
  if (share <= most_covered || std::min(size.x, size.y) <= 0) return;
  findings.notice(fmt::format(
      "The parts and channels would cover {:.0f}% of the chip, so a router needs a larger one.",
      100 * share));
}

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
