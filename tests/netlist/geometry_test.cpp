#include <cmath>
#include <numbers>
#include <optional>

#include "netlist/model/free_room.h"
#include "netlist/model/shapes.h"
#include "netlist/place.h"
#include "synth/spec.h"
#include "tests/support/support.h"

using namespace netlist;

namespace {

Netlist one_mixer(const Technology& technology) {
  const mixgraph::Problem problem = mixgraph::mix_problem(support::values("0 1"));
  return place(mixgraph::synthesize(problem, support::fast).graph, problem, technology);
}

Footprint mixer_of(const Netlist& chip) {
  return chip.footprint(*std::ranges::find(chip.components, Kind::mixer, &Component::kind));
}

Footprint turned(Footprint part) {
  const Box box = part.box;
  part.box = {-box.y - box.height, box.x, box.height, box.width};
  for (Point& port : part.ports) port = {-port.y, port.x};
  return part;
}

PlacedMixer drawn_in(const Footprint& part, const Technology& technology,
                     std::optional<Length> resistance) {
  Netlist chip{{}, Placed{{technology, 1, {}, {part}}, {}, resistance}};
  chip.components.push_back({"m1", Kind::mixer, 0, {}});
  return {chip, chip.components[0]};
}

/// Its paths join its ports through the body, run along the axes, and keep to the box.
void check_paths(const Footprint& part, const MixerPaths& paths) {
  const auto& [inlets, body, outlets] = paths;
  for (std::size_t side = 0; side < 2; ++side) {
    CHECK(inlets[side][0].points.front() == part.ports[side]);
    CHECK(inlets[side][0].points.back() == body[0].points.front());
    CHECK(outlets[side][0].points.front() == body[0].points.back());
    CHECK(outlets[side][0].points.back() == part.ports[side + 2]);
  }
  for (const Path& path : {inlets[0], inlets[1], body, outlets[0], outlets[1]}) {
    const std::vector<Point>& points = path[0].points;
    for (std::size_t i = 1; i < points.size(); ++i) {
      CHECK((points[i].x == points[i - 1].x) != (points[i].y == points[i - 1].y));
    }
  }
  const Rect box = rect_of(part.box).grown(1);
  const Rect drawn = bounds_of(body);
  CHECK((box.with(drawn.low).with(drawn.high).size() - box.size()).length() == 0);
}

/// As a balanced chip draws it, and as an older one does.
void check_mixer(const Footprint& part, const Technology& technology) {
  check_paths(part, drawn_in(part, technology, 1).paths());
  check_paths(part, drawn_in(part, technology, std::nullopt).paths());
}

}  // namespace

TEST_CASE("a hairpin's centre line is a half circle") {
  const Piece hairpin{0, 400, 500, {{0, 0}, {3000, 0}, {3000, 1000}, {0, 1000}}};
  const std::vector<Station> line = stations_of(hairpin, 0.1);
  double length = 0;
  for (std::size_t i = 1; i < line.size(); ++i) {
    length += (line[i].at - line[i - 1].at).length();
    CHECK(dot(line[i].at - line[i - 1].at, line[i].heading) > 0);
    if (i + 1 < line.size()) CHECK((line[i].at - Vec{2500, 500}).length() == doctest::Approx(500));
  }
  CHECK(std::abs(length - (5000 + 500 * std::numbers::pi)) < 0.2);
}

TEST_CASE("a placed mixer has the same sizes, whichever way it faces") {
  const Technology technology = synth::default_technology();
  Footprint part = mixer_of(one_mixer(technology));
  const PlacedMixer first = drawn_in(part, technology, 1);
  for (int turn = 0; turn < 4; ++turn, part = turned(part)) {
    const PlacedMixer mixer = drawn_in(part, technology, 1);
    CHECK(mixer.width == first.width);
    CHECK(2 * mixer.bends >= technology.bends);
    CHECK(mixer.bend_length == first.bend_length);
    CHECK(mixer.bend_spacing == technology.bend_spacing);
    check_mixer(part, technology);
  }
}

TEST_CASE("a mixer that was placed by another technology is drawn inside its box") {
  Technology fine = synth::default_technology();
  fine.channel_width = fine.min_width = 81;
  fine.channel_spacing = fine.bend_spacing = 60;
  fine.bend_length = 300;
  fine.port_radius = fine.chip_spacing = 100;
  fine.bends = 1;
  const Footprint part = mixer_of(one_mixer(fine));
  check_mixer(part, fine);
  check_mixer(part, synth::default_technology());
  check_mixer(turned(part), synth::default_technology());
}

TEST_CASE("room is free where no channel, port or label is") {
  Netlist chip{{}, Routed()};
  chip.layout().technology = synth::default_technology();
  chip.layout().size = {40'000, 40'000};
  chip.components = {{"d1", Kind::dispenser, 0, {}}, {"w1", Kind::waste, 0, {}}};
  chip.layout().footprints = {{{4300, 4300, 1400, 1400}, {}, 0},
                              {{34'300, 34'300, 1400, 1400}, {}, 0}};
  chip.channels = {{"c1", {0, 0}, {1, 0}}};
  chip.routed().routes = {{{0, 400, 200, {{5495, 5495}, {34'505, 34'505}}}}};
  FreeRoom room(chip);
  // The channel passes through this one, far from all of its corners.
  CHECK_FALSE(room.is_free({{19'000, 10'000}, {21'000, 30'000}}, 1));
  const Rect beside = {{21'000, 18'000}, {23'000, 20'000}};  // 507 from the wall
  CHECK(room.is_free(beside, 480));
  CHECK_FALSE(room.is_free(beside, 520));
  CHECK_FALSE(room.is_free({{39'000, 1000}, {41'000, 2000}}, 1));
  room.take(beside);
  CHECK_FALSE(room.is_free(beside.grown(-500), 1));
}
