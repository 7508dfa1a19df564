// The boxes, stubs and crossings of a chip that is only placed, and the cells of any chip.
#include <algorithm>
#include <functional>
#include <map>
#include <queue>

#include "mixgraph/core/planarity.h"
#include "netlist/checks/checks.h"
#include "netlist/model/plane.h"

namespace netlist {
namespace {

/// What a box or a stub covers.
struct Patch : Rect {
  const std::string* id;
  bool is_stub;

  [[nodiscard]] const char* lead() const { return is_stub ? "has a stub that " : ""; }
  [[nodiscard]] Culprit culprit(Vec at) const {
    return {*id, Point{static_cast<Length>(at.x), static_cast<Length>(at.y)}};
  }
};

Rect stub_rect(const Segment& stub, Length width) {
  const Rect line = Rect{vec_of(stub.start), vec_of(stub.start)}.with(vec_of(stub.end));
  const Vec side = stub.start.y == stub.end.y ? Vec{0, width / 2.0} : Vec{width / 2.0, 0};
  return {line.low - side, line.high + side};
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

void check_stub(Audit& audit, const Channel& channel, End end, const Segment& stub) {
  const Component& part = audit.chip.components[end.component];
  const std::string_view port = port_names(part.kind)[end.port];
  if (stub.start != audit.place_of(end)) {
    audit.fault("stub", {channel.id, audit.place_of(end)}, "has a stub off port {} of {}", port,
                part.id);
  } else if (!points_away(stub, audit.chip.footprint(part).box)) {
    audit.fault("stub", {part.id, stub.start},
                "has a stub of {} on port {} that does not point away from its edge", channel.id,
                port);
  }
}

/// Sweeps down the chip. The patches on the sweep line stay disjoint, as one that overlaps is
/// reported and left out, so only a patch's two neighbours there can overlap it.
void check_overlaps(Audit& audit, std::vector<Patch> patches) {
  std::ranges::stable_sort(patches, {}, [](const Patch& patch) { return patch.low.y; });
  std::map<double, const Patch*> line;
  using Ending = std::pair<double, double>;  // bottom and left
  std::priority_queue<Ending, std::vector<Ending>, std::greater<>> endings;
  for (const Patch& patch : patches) {
    for (; !endings.empty() && endings.top().first <= patch.low.y; endings.pop()) {
      line.erase(endings.top().second);
    }
    const auto after = line.lower_bound(patch.high.x);
    if (after != line.begin() && std::prev(after)->second->high.x > patch.low.x) {
      const Patch& other = *std::prev(after)->second;
      audit.fault("overlap", patch.culprit({std::max(patch.low.x, other.low.x), patch.low.y}),
                  "{}overlaps {}{}", patch.lead(), other.is_stub ? "a stub of " : "", *other.id);
      continue;
    }
    line.emplace_hint(after, patch.low.x, &patch);
    endings.emplace(patch.high.y, patch.low.x);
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

}  // namespace

void check_cells(Audit& audit) {
  for (const Component& part : audit.chip.components) {
    const auto& cell = audit.technology.cell(part.kind);
    if (!cell || is_instance(audit.chip.footprint(part), *cell)) continue;
    audit.fault("cell", part, "does not have the box and ports of the cell {}", cell->name);
  }
}

void check_placement(Audit& audit) {
  const Netlist& chip = audit.chip;
  std::vector<Patch> patches;
  patches.reserve(chip.components.size() + 2 * chip.channels.size());
  const auto add = [&](const Patch& patch) {
    const auto fault = [&](std::string_view what) {
      audit.fault("outline", patch.culprit(patch.centre()), "{}{}", patch.lead(), what);
    };
    if (patch.size().x <= 0 || patch.size().y <= 0) return fault("has no area");
    const Vec room = vec_of(audit.size) - patch.high;
    if (std::min({patch.low.x, patch.low.y, room.x, room.y}) < 0) fault("reaches off the chip");
    patches.push_back(patch);
  };
  for (const Component& part : chip.components) {
    add({rect_of(chip.footprint(part).box), &part.id, false});
  }
  for (const Channel& channel : chip.channels) {
    const Track& track = chip.track(channel);
    check_stub(audit, channel, channel.from, track.stubs[0]);
    check_stub(audit, channel, channel.to, track.stubs[1]);
    audit.require(channel.length >= shortest_length(track), "length", channel,
                  "has length {}, but its shortest way is {}", channel.length,
                  shortest_length(track));
    for (const Segment& stub : track.stubs) add({stub_rect(stub, track.width), &channel.id, true});
  }
  check_overlaps(audit, std::move(patches));
}

/// A channel to or from a well can never force a crossing. The placer and the router use Boost's
/// planarity test, which is another method than this.
void check_crossings(Audit& audit) {
  const Netlist& chip = audit.chip;
  std::vector<std::uint32_t> mixer_of(chip.components.size());
  for (std::uint32_t next = 0; const std::uint32_t c : audit.topology.mixers) mixer_of[c] = next++;
  const auto is_mixer = [&](End end) { return chip.components[end.component].kind == Kind::mixer; };
  mixgraph::PlanarityTest test;
  const auto is_planar_up_to = [&](const Channel& last) {
    test.start(audit.topology.mixers.size());
    for (const Channel& channel : std::span(chip.channels.data(), &last + 1)) {
      if (chip.track(channel).layer != 0 || !is_mixer(channel.from) || !is_mixer(channel.to)) {
        continue;
      }
      test.link(mixer_of[channel.from.component], mixer_of[channel.to.component]);
    }
    return test.is_planar();
  };
  if (is_planar_up_to(chip.channels.back())) return;
  audit.fault("crossing", *std::ranges::partition_point(chip.channels, is_planar_up_to),
              "cannot lie on layer 0 without crossing another channel");
}

}  // namespace netlist
